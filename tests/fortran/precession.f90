!> Prints one set of elements and one of coordinates, and stops with an error if a status is not as documented.
program precession
   use, intrinsic :: ieee_arithmetic, only: ieee_is_nan, ieee_positive_inf, ieee_quiet_nan, ieee_value
   use, intrinsic :: iso_fortran_env, only: wp => real64
   use atmo, only: atmo_bad_angle, atmo_bad_latitude, atmo_bad_option, atmo_bad_value, atmo_first_order_invalid, &
                   atmo_ok, atmo_precess_andoyer, atmo_precess_coordinates, atmo_precess_elements, &
                   atmo_precess_first_order
   implicit none
   real(wp) :: a, b, c, nan, infinity
   integer :: status

   nan = ieee_value(1.0_wp, ieee_quiet_nan)
   infinity = ieee_value(1.0_wp, ieee_positive_inf)

   call atmo_precess_elements(10.0_wp, 20.0_wp, 30.0_wp, 1862.0_wp, 1985.0_wp, a, b, c, status)
   print "(3es25.16)", a, b, c
   call atmo_precess_coordinates(10.0_wp, 20.0_wp, 1985.0_wp, 1862.0_wp, a, b, c, status, atmo_precess_andoyer)
   print "(3es25.16)", a, b, c

   call atmo_precess_elements(10.0_wp, 20.0_wp, nan, 1862.0_wp, 1985.0_wp, a, b, c, status)
   call expect_nan_with(atmo_ok)
   call atmo_precess_elements(10.0_wp, -1.0e-20_wp, 30.0_wp, 1862.0_wp, 1985.0_wp, a, b, c, status)
   call expect_nan_with(atmo_bad_angle)
   call atmo_precess_elements(10.0_wp, 181.0_wp, 30.0_wp, 1862.0_wp, 1985.0_wp, a, b, c, status)
   call expect_nan_with(atmo_bad_angle)
   call atmo_precess_elements(10.0_wp, 20.0_wp, infinity, 1862.0_wp, 1985.0_wp, a, b, c, status)
   call expect_nan_with(atmo_bad_angle)
   call atmo_precess_elements(10.0_wp, 20.0_wp, 30.0_wp, 1862.0_wp, 2451545.0_wp, a, b, c, status)
   call expect_nan_with(atmo_bad_value)
   call atmo_precess_elements(10.0_wp, 20.0_wp, 30.0_wp, 1862.0_wp, 1985.0_wp, a, b, c, status, atmo_precess_andoyer)
   call expect_nan_with(atmo_bad_option)
   call atmo_precess_coordinates(10.0_wp, 91.0_wp, 1862.0_wp, 1985.0_wp, a, b, c, status)
   call expect_nan_with(atmo_bad_latitude)
   call atmo_precess_coordinates(10.0_wp, 20.0_wp, 1862.0_wp, 1985.0_wp, a, b, c, status, 7)
   call expect_nan_with(atmo_bad_option)
   call atmo_precess_coordinates(10.0_wp, 90.0_wp, 1862.0_wp, 1985.0_wp, a, b, c, status, atmo_precess_first_order)
   call expect_nan_with(atmo_first_order_invalid)

contains

   subroutine expect_nan_with(expected)
      integer, intent(in) :: expected

      if (status /= expected) error stop "wrong status"
      if (.not. all(ieee_is_nan([a, b, c]))) error stop "a result is not NaN"
   end subroutine expect_nan_with

end program precession
