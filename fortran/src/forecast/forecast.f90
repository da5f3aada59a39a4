!> What `use atmo` offers of this subject.
module atmo_forecast_m
   use atmo_forecast_options_m, only: atmo_level_low, atmo_level_medium, atmo_level_high
   use atmo_published_f107_m, only: atmo_f107
   use atmo_published_matrices_m, only: atmo_obrmat, atmo_permat
   use atmo_published_und_m, only: atmo_und
   use atmo_rd85_predictor_m, only: atmo_kp_predictor
   implicit none
   private
   public :: atmo_und, atmo_f107, atmo_permat, atmo_obrmat
   public :: atmo_kp_predictor, atmo_level_low, atmo_level_medium, atmo_level_high
end module atmo_forecast_m
