!> The mean solar cycle, and where in it a series of fluxes stands. tools/generate/mean_cycle.py derives the table.
module atmo_mean_cycle_m
   use atmo_constants_m, only: wp, is_nan
   use atmo_forecast_regression_m, only: quiet_flux
   use atmo_mean_cycle_table_m, only: cycle_activity, cycle_days
   implicit none
   private
   public :: activity_of, flux_of, mean_cycle, day_of_cycle

   integer, parameter :: month_days = 30, months_fitted = 132
   real(wp), parameter :: memory_months = 48
   real(wp), parameter :: strength_restraint = 0.5_wp  ! without it, a feeble maximum would fit any minimum

contains

   !> The logarithm of the flux above the quiet Sun's. Scaled or shifted, it still stands for a possible flux.
   elemental real(wp) function activity_of(flux)
      real(wp), intent(in) :: flux
      activity_of = log(max(flux - quiet_flux, 1.0_wp))
   end function activity_of

   elemental real(wp) function flux_of(activity)
      real(wp), intent(in) :: activity
      flux_of = quiet_flux + exp(activity)
   end function flux_of

   !> The activity so many days after a minimum.
   elemental real(wp) function mean_cycle(day) result(activity)
      integer, intent(in) :: day
      integer, parameter :: knots = size(cycle_activity)
      real(wp) :: place
      integer :: i

      place = real(modulo(day, cycle_days), wp)*knots/cycle_days
      i = int(place)
      activity = cycle_activity(i + 1) + (place - i)*(cycle_activity(mod(i + 1, knots) + 1) - cycle_activity(i + 1))
   end function mean_cycle

   !> The day of the mean cycle that best matches the last of these daily fluxes, of which the earlier may be NaN.
   !> It is a least-squares fit to monthly means that favours the latest, with the cycle's strength left free.
   pure integer function day_of_cycle(flux) result(best_day)
      real(wp), intent(in) :: flux(:)
      real(wp), dimension(months_fitted) :: seen, weight, expected, rise
      real(wp) :: misfit, least_misfit
      integer :: age(months_fitted), month, day

      do month = 1, months_fitted
         age(month) = month_days*month - month_days/2
         associate (days => flux(max(1, size(flux) - month_days*month + 1):size(flux) - month_days*(month - 1)))
            seen(month) = activity_of(sum(days, .not. is_nan(days))/max(1, count(.not. is_nan(days))))
            weight(month) = exp(-month/memory_months)*count(.not. is_nan(days))
         end associate
      end do
      weight = weight/sum(weight)

      best_day = 0
      least_misfit = huge(1.0_wp)
      do day = 0, cycle_days - 1, month_days
         expected = mean_cycle(day - age)
         rise = expected - minval(cycle_activity)
         misfit = sum(weight*(seen - expected)**2) &
                  - sum(weight*(seen - expected)*rise)**2/(sum(weight*rise**2) + strength_restraint)
         if (misfit < least_misfit) best_day = day
         least_misfit = min(misfit, least_misfit)
      end do
   end function day_of_cycle

end module atmo_mean_cycle_m
