!> Refines the ballistic coefficient from observed motion, as appendix B allows.
!>
!> Each element set is carried to the next one's epoch. The falls add up to a drag exposure, against which the observed
!> semi-major axis is a straight line whose slope is the coefficient. So the fit cannot diverge, however long the arc.
module atmo_ballistic_fit_m
   use atmo_constants_m, only: wp, nan
   use atmo_mean_elements_m, only: atmo_orbit
   use atmo_median_m, only: median
   use atmo_options_m, only: atmo_options
   use atmo_propagator_m, only: is_in_atmosphere, lowest_reentry_km, propagate
   use atmo_status_m, only: atmo_bad_ballistic, atmo_bad_orbit, atmo_bad_time, atmo_ok, atmo_short_history
   implicit none
   private
   public :: fit_coefficient

   integer, parameter :: passes = 4, neighbours = 4
   real(wp), parameter :: least_outlier_km = 0.1_wp, sigma_per_median = 1.4826_wp

contains

   pure subroutine fit_coefficient(table, first_day, options, orbits, cd_area_over_mass, residual_km, outlier, &
                                   status, flags)
      real(wp), intent(in), optional, contiguous :: table(:, :)
      integer, intent(in) :: first_day
      type(atmo_options), intent(in) :: options
      type(atmo_orbit), intent(in) :: orbits(:)
      real(wp), intent(out) :: cd_area_over_mass, residual_km(size(orbits))
      logical, intent(out) :: outlier(size(orbits))
      integer, intent(out) :: status, flags
      real(wp), allocatable :: exposure(:), axes(:)
      real(wp) :: trial, start
      integer :: n, pass

      n = size(orbits)
      cd_area_over_mass = nan
      residual_km = nan
      outlier = .false.
      flags = 0
      status = atmo_bad_orbit
      if (.not. all(is_in_atmosphere(orbits, lowest_reentry_km))) return
      status = atmo_bad_time
      if (any(orbits(2:)%mjd < orbits(:n - 1)%mjd)) return
      status = atmo_short_history
      if (count(orbits(2:)%mjd > orbits(:n - 1)%mjd) == 0) return

      allocate (exposure(n))
      axes = orbits%semi_major_axis_km
      trial = 1.0e-5_wp  ! so light that the first pass stays on the observed orbits
      do pass = 1, 4*passes
         call find_exposure(table, first_day, options, orbits, outlier, trial, exposure, status, flags)
         if (status /= atmo_ok) return
         call robust_line(pack(exposure, .not. outlier), pack(axes, .not. outlier), start, cd_area_over_mass)
         residual_km = axes - (start + cd_area_over_mass*exposure)
         if (cd_area_over_mass <= 0) then
            status = atmo_bad_ballistic
            cd_area_over_mass = nan
            return
         end if
         if (pass <= passes) outlier = stands_out(residual_km)
         if (pass > passes .and. abs(cd_area_over_mass - trial) < 1.0e-5_wp*trial) exit
         ! Later passes are damped, as a long gap near the end makes the exposure depend on the trial.
         trial = sqrt(merge(cd_area_over_mass, trial, pass <= 2)*cd_area_over_mass)
      end do
   end subroutine fit_coefficient

   !> The change of the axis since the first good set, for each unit of the coefficient. Outliers are passed over.
   pure subroutine find_exposure(table, first_day, options, orbits, outlier, trial, exposure, status, flags)
      real(wp), intent(in), optional, contiguous :: table(:, :)
      integer, intent(in) :: first_day
      type(atmo_options), intent(in) :: options
      type(atmo_orbit), intent(in) :: orbits(:)
      logical, intent(in) :: outlier(:)
      real(wp), intent(in) :: trial
      real(wp), intent(out) :: exposure(:)
      integer, intent(out) :: status
      integer, intent(inout) :: flags
      type(atmo_orbit), allocatable :: curve(:)
      real(wp) :: days, reentry_mjd, fall
      integer :: from, to, marks

      status = atmo_ok
      from = findloc(outlier, .false., 1)
      exposure(from) = 0
      do to = 1, size(orbits)
         if (to == from) cycle
         ! For an outlier before the first good set, the same time after that set stands in.
         days = orbits(to)%mjd - orbits(from)%mjd
         call propagate(table, first_day, options, orbits(from), trial, abs(days), lowest_reentry_km, curve, &
                        reentry_mjd, status, marks)
         if (status /= atmo_ok) return
         flags = ior(flags, marks)
         fall = curve(1)%semi_major_axis_km - curve(size(curve))%semi_major_axis_km
         exposure(to) = exposure(from) - sign(fall, days)/trial
         if (.not. outlier(to)) from = to
      end do
   end subroutine find_exposure

   !> Huber's line, started from the median slope between points half the history apart.
   pure subroutine robust_line(x, y, start, slope)
      real(wp), intent(in) :: x(:), y(:)
      real(wp), intent(out) :: start, slope
      real(wp), allocatable :: weight(:), run(:), rise(:)
      real(wp) :: limit, x_mean, y_mean
      integer :: half, step

      half = (size(x) + 1)/2
      allocate (run, source=x(half + 1:) - x(:size(x) - half))
      allocate (rise, source=y(half + 1:) - y(:size(x) - half))
      slope = 0
      start = 0
      if (.not. any(abs(run) > 0)) return
      slope = median(pack(rise, abs(run) > 0)/pack(run, abs(run) > 0))
      start = median(y - slope*x)
      limit = max(1.345_wp*sigma_per_median*median(abs(y - start - slope*x)), 1.0e-6_wp)
      do step = 1, 20
         weight = limit/max(abs(y - start - slope*x), limit)
         x_mean = sum(weight*x)/sum(weight)
         y_mean = sum(weight*y)/sum(weight)
         slope = sum(weight*(x - x_mean)*(y - y_mean))/sum(weight*(x - x_mean)**2)
         start = y_mean - slope*x_mean
      end do
   end subroutine robust_line

   !> The model's own error drifts slowly, so a bad set is one that leaves its neighbours.
   pure function stands_out(residuals) result(outlier)
      real(wp), intent(in) :: residuals(:)
      logical :: outlier(size(residuals))
      real(wp) :: usual
      integer :: i, n, first

      n = size(residuals)
      outlier = .false.
      if (n < 5) return
      do i = 1, n
         first = max(min(i - neighbours, n - 2*neighbours), 1)
         associate (near => residuals(first:min(first + 2*neighbours, n)))
            usual = median(near)
            outlier(i) = abs(residuals(i) - usual) > max(6*sigma_per_median*median(abs(near - usual)), least_outlier_km)
         end associate
      end do
   end function stands_out

end module atmo_ballistic_fit_m
