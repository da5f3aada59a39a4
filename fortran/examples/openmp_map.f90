!> A map of density at 400 km, a parallel to each thread. The threads share one weather, and need no lock.
!> Compile it with -fopenmp, and run it in a folder that holds SW-All.txt.
program openmp_map
   use, intrinsic :: iso_fortran_env, only: int64, wp => real64
   use atmo, only: atmo_density, atmo_mjd, atmo_ok, atmo_read_weather, atmo_status_text, atmo_weather
   implicit none
   integer, parameter :: meridians = 720, parallels = 361
   type(atmo_weather) :: weather
   real(wp), allocatable :: threaded(:, :), serial(:, :)
   integer :: status, row

   call atmo_read_weather("SW-All.txt", weather, status)
   if (status /= atmo_ok) error stop trim(atmo_status_text(status))
   allocate (threaded(meridians, parallels), serial(meridians, parallels))

   !$omp parallel do schedule(dynamic)
   do row = 1, parallels
      call along_parallel(row, threaded(:, row))
   end do
   !$omp end parallel do

   do row = 1, parallels
      call along_parallel(row, serial(:, row))
   end do
   if (any(transfer(threaded, [0_int64]) /= transfer(serial, [0_int64]))) error stop "the threads changed a value"
   print "(a, es13.6, a, es13.6, a)", "From", minval(threaded), " to", maxval(threaded), " kg/m3, as in one thread"

contains

   subroutine along_parallel(number, density)
      integer, intent(in) :: number
      real(wp), intent(out) :: density(meridians)
      real(wp), dimension(meridians) :: mjd, lat_deg, lon_deg, alt_km
      integer :: statuses(meridians), i

      mjd = atmo_mjd(2024, 5, 11, 12)
      lat_deg = -90 + 0.5_wp*(number - 1)
      lon_deg = [(0.5_wp*i, i=0, meridians - 1)]
      alt_km = 400
      call atmo_density(weather, mjd, lat_deg, lon_deg, alt_km, density, statuses)
      if (any(statuses /= atmo_ok)) error stop trim(atmo_status_text(maxval(statuses)))
   end subroutine along_parallel

end program openmp_map
