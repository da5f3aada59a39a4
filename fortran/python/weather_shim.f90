module weather_shim
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   implicit none
   private
   public :: table_width, read_celestrak, derive, span, kp_from_ap, ap_from_kp

contains

   subroutine table_width(columns)
      use atmo_daily_table_m, only: table_columns
      integer(c_int), intent(out) :: columns

      columns = table_columns
   end subroutine table_width

   !> Fills the first `days` of the arrays. They are 0 if the file is refused, or if there is too little room.
   subroutine read_celestrak(path, f107, kp, flux_flags, kp_flags, first_day, days, room)
      !f2py threadsafe
      use atmo_celestrak_m, only: read_record, record_t
      character(len=*), intent(in) :: path
      integer(c_int), intent(in) :: room
      real(c_double), intent(inout) :: f107(room), kp(8, room)
      integer(c_int), intent(inout) :: flux_flags(room), kp_flags(room)
      integer(c_int), intent(out) :: first_day, days
      type(record_t) :: record
      integer :: status, line

      first_day = 0
      days = 0
      call read_record(path, record, status, line)
      if (status /= 0) return
      if (size(record%flux) > room) return
      first_day = lbound(record%flux, 1)
      days = size(record%flux)
      f107(:days) = record%flux
      kp(:, :days) = record%kp
      flux_flags(:days) = record%flux_flags
      kp_flags(:days) = record%kp_flags
   end subroutine read_celestrak

   subroutine derive(f107, kp, flux_flags, kp_flags, screen_bursts, table, status, gap, columns, days)
      !f2py threadsafe
      use atmo_daily_table_m, only: derive_table
      integer(c_int), intent(in) :: columns, days, flux_flags(days), kp_flags(days), screen_bursts
      real(c_double), intent(in) :: f107(days), kp(8, days)
      real(c_double), intent(inout) :: table(days, columns)
      integer(c_int), intent(out) :: status, gap(3)

      call derive_table(f107, kp, flux_flags, kp_flags, screen_bursts /= 0, table, status, gap)
   end subroutine derive

   subroutine span(table, first_day, model, kp_mode, ends, columns, days)
      use atmo_delays_m, only: covered_span
      integer(c_int), intent(in) :: columns, days, first_day, model, kp_mode
      real(c_double), intent(in) :: table(days, columns)
      real(c_double), intent(out) :: ends(2, 3)

      ends = covered_span(table, first_day, model, kp_mode)
   end subroutine span

   subroutine kp_from_ap(ap, kp, n)
      use atmo_series_m, only: atmo_kp_from_ap
      integer(c_int), intent(in) :: n
      real(c_double), intent(in) :: ap(n)
      real(c_double), intent(out) :: kp(n)

      kp = atmo_kp_from_ap(ap)
   end subroutine kp_from_ap

   subroutine ap_from_kp(kp, ap, n)
      use atmo_series_m, only: atmo_ap_from_kp
      integer(c_int), intent(in) :: n
      real(c_double), intent(in) :: kp(n)
      real(c_double), intent(out) :: ap(n)

      ap = atmo_ap_from_kp(kp)
   end subroutine ap_from_kp

end module weather_shim
