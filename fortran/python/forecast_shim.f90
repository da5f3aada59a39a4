module forecast_shim
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   implicit none
   private
   public :: kp_predictor

contains

   !> Only the first `leads` rows are set.
   subroutine kp_predictor(level, recomputed, table, leads, status)
      use atmo_forecast_m, only: atmo_kp_predictor
      integer(c_int), intent(in) :: level, recomputed
      real(c_double), intent(out) :: table(30, 71)
      integer(c_int), intent(out) :: leads, status
      real(c_double), allocatable :: ad(:, :)

      call atmo_kp_predictor(level, ad, status, recomputed /= 0)
      leads = 0
      if (status /= 0) return
      leads = size(ad, 1)
      table(:leads, :) = ad
   end subroutine kp_predictor

end module forecast_shim
