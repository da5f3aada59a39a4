!> The table that density reads its indices from, with one column a UT day, and how a raw record becomes one.
module atmo_daily_table_m
   use atmo_calibration_m, only: kp_memory_hours
   use atmo_constants_m, only: wp, is_nan, nan
   use atmo_flags_m, only: atmo_flag_assumed_kp, atmo_flag_filled, atmo_flag_long_range, atmo_flag_predicted, &
                           atmo_flag_screened
   use atmo_series_m, only: atmo_f81, highest_flux, highest_kp, next_kpp, without_bursts
   use atmo_status_m, only: atmo_bad_flux, atmo_bad_kp, atmo_ok, atmo_weather_gap
   implicit none
   private
   public :: derive_table, continue_kp_series

   integer, parameter, public :: row_f107 = 1, row_f81 = 2, row_flux_flags = 3, row_kp = 4, row_kp_flags = 5
   integer, parameter, public :: row_kpp = 6, row_fast_kp = 14, row_slow_kp = 22  !< each the first of eight
   integer, parameter, public :: table_rows = 29

   !> The mean of the observed record since 1957, for monthly predictions, which have no Kp.
   real(wp), parameter, public :: assumed_kp = 2.13_wp
   integer, parameter :: longest_gap_days = 3, longest_monthly_gap_days = 92
   real(wp), parameter :: memory_kept(2) = exp(-3/kp_memory_hours)

contains

   !> NaN marks what is missing. It stays NaN at either end; inside, a short gap is filled and a long one refused.
   pure subroutine derive_table(f107, kp, flux_flags, kp_flags, screen_bursts, table, status, gap)
      real(wp), intent(in) :: f107(:), kp(:, :)
      integer, intent(in) :: flux_flags(:), kp_flags(:)
      logical, intent(in) :: screen_bursts
      real(wp), intent(out) :: table(table_rows, size(f107))
      integer, intent(out) :: status
      integer, intent(out) :: gap(3)  !< of a long gap: its first day, its last, and 1 for flux or 2 for Kp
      real(wp), allocatable :: flux(:), eighths(:)
      integer, allocatable :: flags(:), eighth_flags(:)
      integer :: day

      gap = 0
      status = atmo_ok
      eighths = reshape(kp, [size(kp)])
      if (any_outside(eighths, 0.0_wp, highest_kp)) status = atmo_bad_kp
      if (any_outside(f107, tiny(1.0_wp), highest_flux)) status = atmo_bad_flux
      if (status /= atmo_ok) return

      flux = f107
      flags = flux_flags
      if (screen_bursts) call screen(flux, flags)
      call fill_gaps(flux, flags, 1, gap(1:2))
      if (gap(1) > 0) then
         gap(3) = 1
         status = atmo_weather_gap
         return
      end if
      table(row_f107, :) = flux
      table(row_f81, :) = atmo_f81(flux)
      table(row_flux_flags, :) = flags

      allocate (eighth_flags(size(eighths)))
      do day = 1, size(f107)
         associate (values => eighths(8*day - 7:8*day), marks => eighth_flags(8*day - 7:8*day))
            marks = kp_flags(day)
            if (iand(flags(day), atmo_flag_long_range) == 0) cycle
            where (is_nan(values))
               marks = ior(atmo_flag_predicted, atmo_flag_assumed_kp)
               values = assumed_kp
            end where
         end associate
      end do
      call fill_gaps(eighths, eighth_flags, 8, gap(1:2))
      if (gap(1) > 0) then
         gap = [(gap(1:2) + 7)/8, 2]
         status = atmo_weather_gap
         return
      end if
      do day = 1, size(f107)
         table(row_kp, day) = sum(eighths(8*day - 7:8*day))/8
         table(row_kp_flags, day) = iany(eighth_flags(8*day - 7:8*day))
      end do
      call continue_kp_series(table, 0, eighths)
   end subroutine derive_table

   !> Fills the series that follow from 3-hour Kp, for the days after the first days_kept.
   pure subroutine continue_kp_series(table, days_kept, eighths)
      real(wp), intent(inout) :: table(:, :)
      integer, intent(in) :: days_kept
      real(wp), intent(in) :: eighths(:)
      real(wp) :: last(table_rows)
      integer :: day, j

      last = nan
      if (days_kept > 0) last = table(:, days_kept)
      associate (kpp => last(row_kpp + 7), fast => last(row_fast_kp + 7), slow => last(row_slow_kp + 7))
         do day = days_kept + 1, size(table, 2)
            do j = 0, 7
               associate (kp => eighths(8*(day - days_kept) - 7 + j))
                  kpp = next_kpp(kpp, kp)
                  fast = next_mean(fast, kp, memory_kept(1))
                  slow = next_mean(slow, kp, memory_kept(2))
               end associate
               table(row_kpp + j, day) = kpp
               table(row_fast_kp + j, day) = fast
               table(row_slow_kp + j, day) = slow
            end do
         end do
      end associate
   end subroutine continue_kp_series

   !> A running mean for the calibrated model. It starts afresh after a NaN.
   elemental real(wp) function next_mean(mean, kp, kept)
      real(wp), intent(in) :: mean, kp, kept

      next_mean = kp
      if (.not. is_nan(mean)) next_mean = kp + kept*(mean - kp)
   end function next_mean

   pure logical function any_outside(values, low, high)
      real(wp), intent(in) :: values(:), low, high
      integer :: i

      any_outside = .true.
      do i = 1, size(values)
         if (is_nan(values(i))) cycle
         if (values(i) < low .or. values(i) > high) return
      end do
      any_outside = .false.
   end function any_outside

   pure subroutine screen(flux, flags)
      real(wp), intent(inout) :: flux(:)
      integer, intent(inout) :: flags(:)
      real(wp), allocatable :: screened(:)
      logical, allocatable :: measured(:)
      integer :: day

      allocate (measured, source=iand(flags, atmo_flag_predicted) == 0 .and. .not. is_nan(flux))
      allocate (screened, source=without_bursts(flux, measured))
      do day = 1, size(flux)
         if (.not. measured(day)) cycle
         if (screened(day) < flux(day)) flags(day) = ior(flags(day), atmo_flag_screened)
      end do
      flux = screened
   end subroutine screen

   !> Interpolates across short gaps, and across those beside a monthly prediction.
   pure subroutine fill_gaps(values, flags, per_day, too_long)
      real(wp), intent(inout) :: values(:)
      integer, intent(inout) :: flags(:)
      integer, intent(in) :: per_day
      integer, intent(out) :: too_long(2)  !< the first gap that cannot be filled, or zeros
      integer :: before, after, i, mark
      logical :: monthly

      too_long = 0
      before = 0
      do after = 1, size(values)
         if (is_nan(values(after))) cycle
         if (before > 0 .and. after > before + 1) then
            monthly = per_day == 1 .and. iand(ior(flags(before), flags(after)), atmo_flag_long_range) /= 0
            if (after - before - 1 > per_day*merge(longest_monthly_gap_days, longest_gap_days, monthly)) then
               too_long = [before + 1, after - 1]
               return
            end if
            mark = ior(atmo_flag_filled, iand(ior(flags(before), flags(after)), atmo_flag_predicted))
            if (monthly) mark = ior(atmo_flag_predicted, atmo_flag_long_range)
            do i = before + 1, after - 1
               values(i) = values(before) + (values(after) - values(before))*(i - before)/(after - before)
               flags(i) = ior(flags(i), mark)
            end do
         end if
         before = after
      end do
   end subroutine fill_gaps

end module atmo_daily_table_m
