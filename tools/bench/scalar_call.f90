!> Prints the nanoseconds that one scalar call takes.
program scalar_call
   use, intrinsic :: iso_fortran_env, only: int64, wp => real64
   use atmo, only: atmo_density, atmo_ok, atmo_weather, atmo_weather_from_arrays
   implicit none
   integer, parameter :: calls = 200000
   type(atmo_weather) :: weather
   integer(int64) :: start, finish, rate
   real(wp) :: density, best
   integer :: status, i, round

   call atmo_weather_from_arrays(60000, [(100 + 0.1_wp*i, i=1, 400)], spread(3.0_wp, 1, 400), weather, status)
   best = huge(best)
   do round = 1, 10
      call system_clock(start, rate)
      do i = 1, calls
         call atmo_density(weather, 60100 + 1.0e-3_wp*i, 30.0_wp, 0.001_wp*i, 200 + 0.003_wp*i, density, status)
         if (status /= atmo_ok .or. density <= 0) error stop "no density"
      end do
      call system_clock(finish)
      best = min(best, 1.0e9_wp*(finish - start)/rate/calls)
   end do
   print *, best
end program scalar_call
