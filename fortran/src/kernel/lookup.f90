!> The delayed indices at each point's time. A straight line serves all the points between two knots.
module atmo_kernel_lookup_m
   use atmo_block_m, only: block_job, block_size, point_block
   use atmo_constants_m, only: wp, nan
   use atmo_daily_table_m, only: row_f107, row_f81, row_flux_flags, row_kp, row_kp_flags, row_kpp, table_rows
   use atmo_delays_m, only: daily_kp_slot, early_flux_slot, kpp_slot, last_early_day, late_flux_slot, slots_per_day
   use atmo_flags_m, only: atmo_flag_daily_kp
   use atmo_kernel_checks_m, only: refuse_unknown
   use atmo_kernel_scans_m, only: run_end
   use atmo_options_m, only: atmo_kp_daily
   implicit none
   private
   public :: look_up_indices

contains

   pure subroutine look_up_indices(job, days, table, b)
      type(block_job), intent(in) :: job
      integer, intent(in) :: days
      real(wp), intent(in) :: table(table_rows, job%first_day:job%first_day + days - 1)
      type(point_block), intent(inout) :: b
      real(wp) :: slot(block_size), unused(block_size)
      integer :: n

      n = b%count
      slot(:n) = b%mjd(:n)*slots_per_day
      if (job%has_f107 .and. .not. job%has_f81) then
         call look_up_flux(job%first_day, days, table, n, slot, unused, b%f81, b%flags)
      else if (job%has_f81 .and. .not. job%has_f107) then
         call look_up_flux(job%first_day, days, table, n, slot, b%f107, unused, b%flags)
      else if (.not. job%has_f107) then
         call look_up_flux(job%first_day, days, table, n, slot, b%f107, b%f81, b%flags)
      end if
      if (.not. job%has_kp) then
         if (job%kp_mode == atmo_kp_daily) then
            call look_up_kp(job%first_day, days, table, row_kp, 1, daily_kp_slot, n, slot, b%kp, b%flags)
         else
            call look_up_kp(job%first_day, days, table, row_kpp, 8, kpp_slot, n, slot, b%kp, b%flags)
         end if
      end if
      call refuse_unknown(b)
   end subroutine look_up_indices

   pure subroutine look_up_flux(first_day, days, table, n, slot, f107, f81, flags)
      integer, value :: first_day, days, n
      real(wp), intent(in) :: table(table_rows, first_day:first_day + days - 1), slot(n)
      real(wp), intent(out) :: f107(n), f81(n)
      integer, intent(inout) :: flags(n)
      real(wp) :: low, high, per_slot, weight
      integer :: first, last, day, mark, i

      last = 0
      do while (last < n)
         first = last + 1
         day = max(whole_steps(slot(first), late_flux_slot, slots_per_day), &
                   min(whole_steps(slot(first), early_flux_slot, slots_per_day), last_early_day))
         low = day*slots_per_day + merge(early_flux_slot, late_flux_slot, day <= last_early_day)
         high = (day + 1)*slots_per_day + merge(early_flux_slot, late_flux_slot, day < last_early_day)
         last = run_end(n, slot, first, low, high)
         if (day < first_day .or. day + 1 >= first_day + days) then
            f107(first:last) = nan
            f81(first:last) = nan
            cycle
         end if
         mark = ior(int(table(row_flux_flags, day)), int(table(row_flux_flags, day + 1)))
         per_slot = 1/(high - low)
         do i = first, last
            weight = (slot(i) - low)*per_slot
            f107(i) = table(row_f107, day) + weight*(table(row_f107, day + 1) - table(row_f107, day))
            f81(i) = table(row_f81, day) + weight*(table(row_f81, day + 1) - table(row_f81, day))
            flags(i) = ior(flags(i), mark)
         end do
      end do
   end subroutine look_up_flux

   !> From a series with per_day values a day, which stand from row on. A day's first takes effect at first_slot.
   pure subroutine look_up_kp(first_day, days, table, row, per_day, first_slot, n, slot, kp, flags)
      integer, value :: first_day, days, row, per_day, first_slot, n
      real(wp), intent(in) :: table(table_rows, 0:days - 1), slot(n)
      real(wp), intent(out) :: kp(n)
      integer, intent(inout) :: flags(n)
      real(wp) :: low, before, slope
      integer :: first, last, origin, step, knot, mark, i

      origin = first_day*slots_per_day + first_slot
      step = slots_per_day/per_day
      last = 0
      do while (last < n)
         first = last + 1
         knot = whole_steps(slot(first), origin, step)
         low = origin + knot*step
         last = run_end(n, slot, first, low, low + step)
         if (knot < 0 .or. knot + 1 >= per_day*days) then
            kp(first:last) = nan
            cycle
         end if
         mark = ior(int(table(row_kp_flags, knot/per_day)), int(table(row_kp_flags, (knot + 1)/per_day)))
         if (per_day == 1) mark = iand(mark, not(atmo_flag_daily_kp))
         before = table(row + mod(knot, per_day), knot/per_day)
         slope = (table(row + mod(knot + 1, per_day), (knot + 1)/per_day) - before)*(1.0_wp/step)
         do i = first, last
            kp(i) = before + slope*(slot(i) - low)
            flags(i) = ior(flags(i), mark)
         end do
      end do
   end subroutine look_up_kp

   pure integer function whole_steps(slot, origin, step)
      real(wp), value :: slot
      integer, value :: origin, step

      whole_steps = floor(slot) - origin
      whole_steps = (whole_steps - modulo(whole_steps, step))/step
   end function whole_steps

end module atmo_kernel_lookup_m
