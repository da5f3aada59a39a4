!> The delayed indices at a block of times, by linear interpolation in the daily table. NaN where it has none.
module atmo_lookup_m
   use atmo_constants_m, only: wp, block_size, nan
   use atmo_daily_table_m, only: col_f107, col_f81, col_flux_flags, col_kp_flags, table_columns
   use atmo_delays_m, only: early_flux_lag, kp_series, last_early_day, late_flux_lag
   use atmo_flags_m, only: atmo_flag_daily_kp
   use atmo_scans_m, only: all_within
   implicit none
   private
   public :: look_up_flux, look_up_kp

   !> Where each time falls in a series that has 2**shift knots a day.
   type :: placing
      real(wp) :: position(block_size)  !< in knots from the first
      integer :: knot(block_size)       !< the one before it
      real(wp) :: part(block_size)      !< of the way to the next knot; NaN outside the series
      integer :: shift, last_knot
      logical :: is_shared              !< knot(1) serves all the times
   end type placing

contains

   pure subroutine look_up_flux(n, mjd, between_ends, first_day, days, table, flags, f107, f81)
      integer, value :: n, first_day, days
      logical, value :: between_ends  !< it is known that no time is before the first or after the last
      real(wp), intent(in) :: mjd(n), table(days, table_columns)
      integer, intent(inout) :: flags(n)
      real(wp), intent(out), optional :: f107(n), f81(n)
      type(placing) :: at
      real(wp) :: early, changeover
      integer :: i

      ! One interval is three hours longer: that in which the hour of measurement moved.
      changeover = last_early_day - first_day
      do i = 1, n
         early = (mjd(i) - first_day) - early_flux_lag
         at%position(i) = min(early, max(early - (late_flux_lag - early_flux_lag), &
                                         changeover + (early - changeover)*(1/(1 + late_flux_lag - early_flux_lag))))
      end do
      call place(at, n, between_ends, 0, days)
      if (present(f107)) call interpolate(at, n, table(:, col_f107), f107)
      if (present(f81)) call interpolate(at, n, table(:, col_f81), f81)
      call gather_flags(at, n, table(:, col_flux_flags), 0, flags)
   end subroutine look_up_flux

   pure subroutine look_up_kp(n, mjd, between_ends, first_day, days, table, series, flags, values)
      integer, value :: n, first_day, days
      logical, value :: between_ends  !< it is known that no time is before the first or after the last
      real(wp), intent(in) :: mjd(n), table(days, table_columns)
      type(kp_series), intent(in) :: series
      integer, intent(inout) :: flags(n)
      real(wp), intent(out) :: values(block_size, series%count)
      type(placing) :: at
      integer :: each

      at%position(:n) = ((mjd - first_day) - series%lag)*shiftl(1, series%shift)
      call place(at, n, between_ends, series%shift, days)
      do each = 1, series%count
         call interpolate(at, n, table(:, series%column + shiftl(each - 1, series%shift):), values(:, each))
      end do
      call gather_flags(at, n, table(:, col_kp_flags), merge(atmo_flag_daily_kp, 0, series%shift == 0), flags)
   end subroutine look_up_kp

   !> In a track, nearly every block lies between the same two knots, and one straight line serves it.
   pure subroutine place(at, n, between_ends, shift, days)
      type(placing), intent(inout) :: at
      integer, value :: n, shift, days
      logical, value :: between_ends
      real(wp) :: knot, last
      integer :: i

      at%shift = shift
      at%last_knot = shiftl(days, shift) - 1
      last = at%last_knot
      at%is_shared = .false.
      if (n > 1 .and. at%position(1) >= 0 .and. at%position(1) < last) then
         at%knot(1) = int(at%position(1))
         knot = at%knot(1)
         at%is_shared = at%position(n) < knot + 1
         if (at%is_shared .and. .not. between_ends) at%is_shared = all_within(n, at%position, knot, knot + 0.999999_wp)
         if (at%is_shared) return
      end if
      do i = 1, n
         at%knot(i) = min(max(int(at%position(i)), 0), at%last_knot - 1)
         at%part(i) = merge(at%position(i) - at%knot(i), nan, at%position(i) >= 0 .and. at%position(i) <= last)
      end do
   end subroutine place

   pure subroutine interpolate(at, n, series, values)
      type(placing), intent(in) :: at
      integer, value :: n
      real(wp), intent(in) :: series(0:at%last_knot)
      real(wp), intent(out) :: values(n)
      integer :: i, knot

      if (at%is_shared) then
         knot = at%knot(1)
         values = series(knot) + (at%position(:n) - knot)*(series(knot + 1) - series(knot))
      else if (at%last_knot < 1) then
         values = nan
      else
         do i = 1, n
            knot = at%knot(i)
            values(i) = series(knot) + at%part(i)*(series(knot + 1) - series(knot))
         end do
      end if
   end subroutine interpolate

   pure subroutine gather_flags(at, n, daily, ignored, flags)
      type(placing), intent(in) :: at
      integer, value :: n, ignored
      real(wp), intent(in) :: daily(0:shifta(at%last_knot, at%shift))
      integer, intent(inout) :: flags(n)
      integer :: i

      if (at%is_shared) then
         flags = ior(flags, flags_beside(at%knot(1)))
      else if (at%last_knot >= 1) then
         do i = 1, n
            flags(i) = ior(flags(i), flags_beside(at%knot(i)))
         end do
      end if
   contains
      pure integer function flags_beside(knot)
         integer, value :: knot
         flags_beside = ior(int(daily(shiftr(knot, at%shift))), int(daily(shiftr(knot + 1, at%shift))))
         flags_beside = iand(flags_beside, not(ignored))
      end function flags_beside
   end subroutine gather_flags

end module atmo_lookup_m
