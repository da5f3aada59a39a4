!> What `use atmo` offers of this subject.
module atmo_forecast_m
   implicit none
   private
end module atmo_forecast_m
