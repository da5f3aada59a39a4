!> The whole public interface. Every other module is private to the library and may change.
module atmo
   use atmo_calendar_m, only: atmo_mjd
   use atmo_celestrak_m
   use atmo_decay_m
   use atmo_drag_m
   use atmo_flags_m
   use atmo_forecast_m
   use atmo_precession_m
   use atmo_status_m
   implicit none
   public
end module atmo
