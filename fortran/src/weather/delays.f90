!> When each index takes effect: its own time stamp (A.2, A.3) plus its delay (5.7).
!> All such times fall on multiples of six minutes, so they are counted exactly, in slots of that length.
module atmo_delays_m
   use atmo_constants_m, only: wp, nan, is_nan
   use atmo_daily_table_m, only: row_f107, row_f81, row_kp, row_kpp
   use atmo_options_m, only: atmo_kp_daily
   implicit none
   private
   public :: covered_span

   integer, parameter, public :: slots_per_day = 240
   integer, parameter :: hour = slots_per_day/24
   integer, parameter, public :: last_early_day = 48407  !< 1991-05-31, the last flux measured at 17:00 UT
   integer, parameter, public :: early_flux_slot = 17*hour + nint(1.7_wp*slots_per_day)
   integer, parameter, public :: late_flux_slot = 20*hour + nint(1.7_wp*slots_per_day)
   integer, parameter, public :: daily_kp_slot = 12*hour + nint(0.6_wp*slots_per_day)
   integer, parameter, public :: kpp_slot = 3*hour/2 + nint(0.25_wp*slots_per_day)

contains

   !> From when and until when a table gives F10.7, F81 and Kp: three pairs of MJDs, NaN for an index that it lacks.
   pure function covered_span(table, first_day, kp_mode) result(span)
      real(wp), intent(in) :: table(:, :)
      integer, intent(in) :: first_day, kp_mode
      real(wp) :: span(2, 3)

      span(:, 1) = flux_time(known_ends(table(row_f107, :)) + first_day)
      span(:, 2) = flux_time(known_ends(table(row_f81, :)) + first_day)
      if (kp_mode == atmo_kp_daily) then
         span(:, 3) = known_ends(table(row_kp, :)) + first_day + real(daily_kp_slot, wp)/slots_per_day
      else
         span(:, 3) = known_ends([table(row_kpp:row_kpp + 7, :)])/8 + first_day + real(kpp_slot, wp)/slots_per_day
      end if
   end function covered_span

   elemental real(wp) function flux_time(day)
      real(wp), intent(in) :: day

      flux_time = nan
      if (.not. is_nan(day)) flux_time = day + merge(early_flux_slot, late_flux_slot, day <= last_early_day)/(24.0_wp*hour)
   end function flux_time

   !> The offsets of the first and last values that are not NaN.
   pure function known_ends(values) result(ends)
      real(wp), intent(in) :: values(:)
      real(wp) :: ends(2)

      ends = [findloc(is_nan(values), .false., 1), findloc(is_nan(values), .false., 1, back=.true.)] - 1
      if (ends(1) < 0) ends = nan
   end function known_ends

end module atmo_delays_m
