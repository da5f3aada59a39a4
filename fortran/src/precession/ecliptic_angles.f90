!> The three angles that place the ecliptic of one epoch on that of another (Michkovitch, section 4).
module atmo_ecliptic_angles_m
   use atmo_constants_m, only: is_nan, nan, wp
   use atmo_status_m, only: atmo_bad_value, atmo_ok
   implicit none
   private
   public :: atmo_precession_angles, is_outside

   ! A larger number is more likely a Julian date than a year.
   real(wp), parameter :: last_year = 10000
   real(wp), parameter :: sigma_1900_arcsec = 173*3600 + 57*60 + 3

contains

   !> Michkovitch's tables II, III and I. He tabulates 1800 to 2000; the polynomials lose accuracy far from there.
   !> A NaN epoch gives NaN angles and no error.
   elemental subroutine atmo_precession_angles(from_year, to_year, sigma_deg, p_deg, chi_deg, status)
      real(wp), intent(in) :: from_year   !< the old epoch, a Besselian year such as 1862.0, within +-10000
      real(wp), intent(in) :: to_year     !< the new epoch, earlier or later
      real(wp), intent(out) :: sigma_deg  !< longitude, on the old ecliptic, of the line where the two cross
      real(wp), intent(out) :: p_deg      !< general precession in longitude, sigma' - sigma
      real(wp), intent(out) :: chi_deg    !< angle between the ecliptics, negative when going back in time
      integer, intent(out) :: status      !< atmo_ok or atmo_bad_value
      real(wp) :: t0, t

      sigma_deg = nan
      p_deg = nan
      chi_deg = nan
      status = merge(atmo_bad_value, atmo_ok, any(is_outside([from_year, to_year], -last_year, last_year)))
      if (status /= atmo_ok) return

      t0 = (from_year - 1900)/1000
      t = (to_year - from_year)/1000
      sigma_deg = (sigma_1900_arcsec + 32869*t0 + 56*t0**2 + (-8694 - 55*t0)*t + 3*t**2)/3600
      p_deg = ((50256.41_wp + 222.29_wp*t0 + 0.26_wp*t0**2)*t + (111.15_wp + 0.26_wp*t0)*t**2 + 0.10_wp*t**3)/3600
      chi_deg = ((471.07_wp - 6.75_wp*t0 + 0.57_wp*t0**2)*t + (-3.37_wp + 0.57_wp*t0)*t**2 + 0.05_wp*t**3)/3600
   end subroutine atmo_precession_angles

   !> NaN is not outside. It is never compared, since that would trap.
   elemental logical function is_outside(x, least, greatest)
      real(wp), intent(in) :: x, least, greatest

      is_outside = .false.
      if (.not. is_nan(x)) is_outside = x < least .or. x > greatest
   end function is_outside

end module atmo_ecliptic_angles_m
