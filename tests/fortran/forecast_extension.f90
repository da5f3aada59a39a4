!> Reads a raw record, extends it, and prints the indices at each time that follows.
program forecast_extension
   use, intrinsic :: iso_fortran_env, only: wp => real64
   use atmo, only: atmo_extend_weather, atmo_indices, atmo_kp_three_hour, atmo_ok, atmo_weather
   use atmo_weather_m, only: build_weather
   implicit none
   real(wp), allocatable :: flux(:), kp(:, :), mjd(:)
   integer, allocatable :: flux_flags(:), kp_flags(:)
   type(atmo_weather) :: weather
   real(wp) :: f107, f81, daily_kp, kpp
   integer :: first_day, days, reach, method, scenario, times, status, flags, i

   read (*, *) first_day, days, reach, method, scenario, times
   allocate (flux(days), kp(8, days), flux_flags(days), kp_flags(days), mjd(times))
   read (*, *) flux, kp, flux_flags, kp_flags, mjd
   call build_weather(first_day, flux, kp, flux_flags, kp_flags, .true., weather, status)
   call atmo_extend_weather(weather, reach, status, method, scenario)
   if (status /= atmo_ok) error stop "the weather was not extended"
   do i = 1, times
      call atmo_indices(weather, mjd(i), f107, f81, kpp, status, atmo_kp_three_hour)
      call atmo_indices(weather, mjd(i), f107, f81, daily_kp, status, flags=flags)
      print "(4es25.16, i5)", f107, f81, daily_kp, kpp, flags
   end do
end program forecast_extension
