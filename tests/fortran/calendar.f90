!> Reads dates, and prints each one's MJD and that of its New Year.
program calendar
   use, intrinsic :: iso_fortran_env, only: input_unit
   use atmo, only: atmo_mjd
   use atmo_calendar_m, only: is_date, new_year_before
   implicit none
   integer :: year, month, day, status

   do
      read (input_unit, *, iostat=status) year, month, day
      if (status /= 0) exit
      if (is_date(year, month, day)) then
         print *, nint(atmo_mjd(year, month, day)), new_year_before(nint(atmo_mjd(year, month, day)))
      else
         print *, "none"
      end if
   end do
end program calendar
