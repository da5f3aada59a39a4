!> What `use atmo` offers of orbital decay. In both routines:
!>
!>   weather            must cover the whole time: see atmo_extend_weather
!>   cd_area_over_mass  Cd A / m in m2/kg, which is twice the standard's coefficient
!>   options            optional: the density model, the kind of Kp, steady indices
!>   flags              optional: every bit atmo_flag_* that was met on the way
module atmo_decay_m
   use atmo_ballistic_fit_m, only: fit_coefficient
   use atmo_constants_m, only: wp, given_or
   use atmo_mean_elements_m, only: atmo_orbit, atmo_orbit_from_state
   use atmo_options_m, only: atmo_model_calibrated, atmo_options, options_or_default
   use atmo_propagator_m, only: propagate
   use atmo_weather_m, only: atmo_weather
   implicit none
   private
   public :: atmo_orbit, atmo_orbit_from_state, atmo_propagate, atmo_fit_decay, atmo_model_accommodation

contains

   pure subroutine atmo_propagate(weather, orbit, cd_area_over_mass, days, reentry_mjd, status, options, reentry_km, &
                                  curve, flags)
      type(atmo_weather), intent(in) :: weather
      type(atmo_orbit), intent(in) :: orbit
      real(wp), intent(in) :: cd_area_over_mass
      real(wp), intent(in) :: days                  !< the horizon
      real(wp), intent(out) :: reentry_mjd          !< NaN if the orbit outlasts it
      integer, intent(out) :: status
      type(atmo_options), intent(in), optional :: options
      real(wp), intent(in), optional :: reentry_km  !< the height of perigee that ends it: 120 if absent, at least 60
      type(atmo_orbit), allocatable, intent(out), optional :: curve(:)  !< at least once a day
      integer, intent(out), optional :: flags
      type(atmo_orbit), allocatable :: steps(:)
      integer :: marks

      call propagate(weather%table, weather%first_day, options_or_default(options), orbit, cd_area_over_mass, days, &
                     given_or(reentry_km, 120.0_wp), steps, reentry_mjd, status, marks)
      if (present(curve)) call move_alloc(steps, curve)
      if (present(flags)) flags = marks
   end subroutine atmo_propagate

   pure subroutine atmo_fit_decay(weather, orbits, cd_area_over_mass, status, options, residual_km, outlier, flags)
      type(atmo_weather), intent(in) :: weather
      type(atmo_orbit), intent(in) :: orbits(:)  !< of one object, by epoch
      real(wp), intent(out) :: cd_area_over_mass
      integer, intent(out) :: status             !< atmo_bad_ballistic if the orbit does not fall
      type(atmo_options), intent(in), optional :: options
      real(wp), intent(out), optional :: residual_km(size(orbits))  !< observed minus fitted semi-major axis
      logical, intent(out), optional :: outlier(size(orbits))       !< the sets that were left out
      integer, intent(out), optional :: flags
      real(wp), allocatable :: residuals(:)
      logical, allocatable :: left_out(:)
      integer :: marks

      allocate (residuals(size(orbits)), left_out(size(orbits)))
      call fit_coefficient(weather%table, weather%first_day, options_or_default(options), orbits, cd_area_over_mass, &
                           residuals, left_out, status, marks)
      if (present(residual_km)) residual_km = residuals
      if (present(outlier)) outlier = left_out
      if (present(flags)) flags = marks
   end subroutine atmo_fit_decay

   !> The energy accommodation to compute Cd with, so that it matches a model's scale of density.
   elemental real(wp) function atmo_model_accommodation(model)
      integer, intent(in) :: model
      atmo_model_accommodation = merge(0.85_wp, 1.0_wp, model == atmo_model_calibrated)
   end function atmo_model_accommodation

end module atmo_decay_m
