!> From a drag area to an acceleration.
module atmo_drag_force_m
   use atmo_constants_m, only: earth_rotation_rad_s, nan, wp
   use atmo_drag_checks_m, only: is_not_positive, is_outside
   use atmo_status_m, only: atmo_bad_ballistic, atmo_bad_value, atmo_ok
   implicit none
   private
   public :: atmo_cd_area_over_mass, atmo_gost_ballistic_coefficient, atmo_drag_acceleration, drag_per_airspeed

contains

   !> Cd A / m: the ballistic coefficient that every other routine of this library takes.
   elemental subroutine atmo_cd_area_over_mass(drag_area_m2, mass_kg, cd_area_over_mass_m2_kg, status)
      real(wp), intent(in) :: drag_area_m2              !< Cd A, which the standard writes Cx F; above 0
      real(wp), intent(in) :: mass_kg                   !< above 0
      real(wp), intent(out) :: cd_area_over_mass_m2_kg  !< NaN after an error
      integer, intent(out) :: status                    !< atmo_ok or atmo_bad_ballistic

      cd_area_over_mass_m2_kg = nan
      status = merge(atmo_bad_ballistic, atmo_ok, is_not_positive(drag_area_m2) .or. is_not_positive(mass_kg))
      if (status == atmo_ok) cd_area_over_mass_m2_kg = drag_area_m2/mass_kg
   end subroutine atmo_cd_area_over_mass

   !> The standard's S = Cx F / (2 m), which is half of Cd A / m.
   elemental subroutine atmo_gost_ballistic_coefficient(drag_area_m2, mass_kg, gost_coefficient_m2_kg, status)
      real(wp), intent(in) :: drag_area_m2             !< Cx F, above 0
      real(wp), intent(in) :: mass_kg                  !< above 0
      real(wp), intent(out) :: gost_coefficient_m2_kg  !< NaN after an error
      integer, intent(out) :: status                   !< atmo_ok or atmo_bad_ballistic

      call atmo_cd_area_over_mass(drag_area_m2, mass_kg, gost_coefficient_m2_kg, status)
      gost_coefficient_m2_kg = gost_coefficient_m2_kg/2
   end subroutine atmo_gost_ballistic_coefficient

   !> Drag in an atmosphere that turns with the Earth. The vectors share any inertial frame whose z is the Earth's axis.
   pure subroutine atmo_drag_acceleration(position_km, velocity_km_s, density_kg_m3, cd_area_over_mass_m2_kg, &
                                          acceleration_km_s2, status)
      real(wp), intent(in) :: position_km(3)           !< from the Earth's centre
      real(wp), intent(in) :: velocity_km_s(3)         !< inertial; each component within 100
      real(wp), intent(in) :: density_kg_m3            !< 0 or more
      real(wp), intent(in) :: cd_area_over_mass_m2_kg  !< Cd A / m, above 0
      real(wp), intent(out) :: acceleration_km_s2(3)   !< NaN after an error
      integer, intent(out) :: status                   !< atmo_ok, atmo_bad_value or atmo_bad_ballistic
      real(wp), parameter :: largest = huge(1.0_wp)
      real(wp) :: through_air(3)

      acceleration_km_s2 = nan
      status = atmo_bad_value
      if (any(is_outside(position_km, -largest, largest))) return
      if (any(is_outside(velocity_km_s, -100.0_wp, 100.0_wp))) return
      if (is_outside(density_kg_m3, 0.0_wp, largest)) return
      status = atmo_bad_ballistic
      if (is_not_positive(cd_area_over_mass_m2_kg)) return
      status = atmo_ok
      through_air = velocity_km_s - earth_rotation_rad_s*[-position_km(2), position_km(1), 0.0_wp]
      acceleration_km_s2 = -drag_per_airspeed(density_kg_m3, cd_area_over_mass_m2_kg, sqrt(sum(through_air**2))) &
                           *through_air
   end subroutine atmo_drag_acceleration

   !> The part of its velocity through the air that a body loses in a second.
   elemental real(wp) function drag_per_airspeed(density_kg_m3, cd_area_over_mass_m2_kg, airspeed_km_s)
      real(wp), intent(in) :: density_kg_m3, cd_area_over_mass_m2_kg, airspeed_km_s
      real(wp), parameter :: metres_per_km = 1000

      drag_per_airspeed = density_kg_m3*cd_area_over_mass_m2_kg/2*metres_per_km*airspeed_km_s
   end function drag_per_airspeed

end module atmo_drag_force_m
