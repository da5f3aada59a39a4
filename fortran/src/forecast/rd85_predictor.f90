!> The coefficients a(d, tau) of formula 19: tables 2-4 of RD 50-25645.120-85.
module atmo_rd85_predictor_m
   use atmo_constants_m, only: wp, given_or
   use atmo_forecast_options_m, only: atmo_level_low, atmo_level_medium, atmo_level_high
   use atmo_forecast_solve_m, only: solution
   use atmo_rd85_tables_m, only: autocorrelation, predictor_low, predictor_medium, predictor_high
   use atmo_status_m, only: atmo_ok, atmo_bad_option
   implicit none
   private
   public :: atmo_kp_predictor

   integer, parameter :: solved_lags = 70  ! lags 0 to 69; the tables give 0 at lag 70

contains

   !> Table 2, 3 or 4, in the shape that UND takes.
   pure subroutine atmo_kp_predictor(level, ad, status, recomputed)
      integer, intent(in) :: level                    !< atmo_level_low, _medium or _high
      real(wp), allocatable, intent(out) :: ad(:, :)  !< (30, 15 or 8 leads, 71 lags from 0); unallocated after an error
      integer, intent(out) :: status                  !< atmo_ok or atmo_bad_option
      logical, intent(in), optional :: recomputed     !< solve from table 5, unrounded. By default, the restored table

      status = atmo_ok
      select case (level)
      case (atmo_level_low)
         ad = transpose(predictor_low)
      case (atmo_level_medium)
         ad = transpose(predictor_medium)
      case (atmo_level_high)
         ad = transpose(predictor_high)
      case default
         status = atmo_bad_option
         return
      end select
      if (given_or(recomputed, .false.)) call recompute(autocorrelation(:, level), ad)
   end subroutine atmo_kp_predictor

   !> The sum over j of R(|tau - j|) a(d, j) is R(tau + d), with R zero beyond the table.
   pure subroutine recompute(r, ad)
      real(wp), intent(in) :: r(0:)
      real(wp), intent(out) :: ad(:, :)
      real(wp), allocatable :: matrix(:, :), right(:, :)
      integer :: tau, j, d

      allocate (matrix(0:solved_lags - 1, 0:solved_lags - 1), right(0:solved_lags - 1, size(ad, 1)))
      do tau = 0, solved_lags - 1
         matrix(tau, :) = [(r(abs(tau - j)), j=0, solved_lags - 1)]
         right(tau, :) = [(r(min(tau + d, solved_lags)), d=1, size(ad, 1))]
      end do
      ad = 0
      ad(:, :solved_lags) = transpose(solution(matrix, right))
   end subroutine recompute

end module atmo_rd85_predictor_m
