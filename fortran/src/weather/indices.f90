!> The weather's answer to "which indices hold at this time?".
module atmo_indices_m
   use atmo_calendar_m, only: end_mjd, first_mjd
   use atmo_constants_m, only: wp, block_size, given_or, is_nan, nan
   use atmo_delays_m, only: kp_series_for
   use atmo_gaps_m, only: missing_status
   use atmo_lookup_m, only: look_up_flux, look_up_kp
   use atmo_options_m, only: atmo_kp_daily, atmo_model_gost, atmo_options, options_status
   use atmo_status_m, only: atmo_bad_time, atmo_no_weather, atmo_ok
   use atmo_weather_m, only: atmo_weather
   implicit none
   private
   public :: atmo_indices, indices_at

contains

   !> The indices that density uses at a time, delayed and interpolated by clause 5.7.
   elemental subroutine atmo_indices(weather, mjd, f107, f81, kp, status, kp_mode, flags)
      type(atmo_weather), intent(in) :: weather  !< must cover the time
      real(wp), intent(in) :: mjd                !< modified Julian date in UTC
      real(wp), intent(out) :: f107, f81         !< solar flux units; NaN after an error
      real(wp), intent(out) :: kp                !< the daily mean, or kpp
      integer, intent(out) :: status             !< atmo_ok, _bad_option, _bad_time, _no_weather or _weather_gap
      integer, intent(in), optional :: kp_mode   !< atmo_kp_daily (the default) or atmo_kp_three_hour
      integer, intent(out), optional :: flags    !< the bits atmo_flag_*
      integer :: marks

      call indices_at(weather%table, weather%first_day, given_or(kp_mode, atmo_kp_daily), mjd, f107, f81, kp, &
                      status, marks)
      if (present(flags)) flags = marks
   end subroutine atmo_indices

   pure subroutine indices_at(table, first_day, kp_mode, mjd, f107, f81, kp, status, flags)
      real(wp), intent(in), optional, contiguous :: table(:, :)
      integer, intent(in) :: first_day, kp_mode
      real(wp), intent(in) :: mjd
      real(wp), intent(out) :: f107, f81, kp
      integer, intent(out) :: status, flags
      real(wp) :: found_f107(1), found_f81(1), found_kp(block_size, 1)
      integer :: marks(1)

      f107 = nan
      f81 = nan
      kp = nan
      flags = 0
      status = options_status(atmo_options(kp_mode=kp_mode))
      if (status /= atmo_ok .or. is_nan(mjd)) return
      status = merge(atmo_bad_time, atmo_no_weather, mjd < first_mjd .or. mjd >= end_mjd)
      if (status == atmo_bad_time .or. .not. present(table)) return

      marks = 0
      call look_up_flux(1, [mjd], .true., first_day, size(table, 1), table, marks, found_f107, found_f81)
      call look_up_kp(1, [mjd], .true., first_day, size(table, 1), table, kp_series_for(atmo_model_gost, kp_mode), &
                      marks, found_kp)
      if (is_nan(found_f107(1) + found_f81(1) + found_kp(1, 1))) then
         status = missing_status(table, first_day, mjd)
         return
      end if
      f107 = found_f107(1)
      f81 = found_f81(1)
      kp = found_kp(1, 1)
      flags = marks(1)
      status = atmo_ok
   end subroutine indices_at

end module atmo_indices_m
