!> The arithmetic of UND: RD 50-25645.120-85, appendix 1, clause 1.5.
module atmo_published_und_m
   use atmo_constants_m, only: wp, nan
   use atmo_status_m, only: atmo_ok, atmo_bad_size, atmo_short_history
   implicit none
   private
   public :: atmo_und

contains

   !> UND without its reading and printing: daily Kp for L leads. Results are NaN after an error.
   pure subroutine atmo_und(kp, ad, kpc, kpd, status, kpn)
      real(wp), intent(in) :: kp(:)           !< (M): daily Kp, oldest first
      real(wp), intent(in) :: ad(:, :)        !< (L, K), with K at most M: a row of coefficients for each lead
      real(wp), intent(out) :: kpc            !< the mean of kp
      real(wp), intent(out) :: kpd(:)         !< (L): the forecasts
      integer, intent(out) :: status          !< atmo_ok, atmo_bad_size, or atmo_short_history if K exceeds M
      real(wp), intent(out), optional :: kpn  !< the last lead's deviation from kpc
      real(wp) :: deviation
      integer :: i, j, k

      kpc = nan
      kpd = nan
      if (present(kpn)) kpn = nan
      k = size(ad, 2)
      status = atmo_bad_size
      if (size(ad) == 0 .or. size(kpd) /= size(ad, 1)) return
      status = atmo_short_history
      if (k > size(kp)) return
      status = atmo_ok

      kpc = 0
      do i = 1, size(kp)
         kpc = kpc + kp(i)
      end do
      kpc = kpc/size(kp)
      do i = 1, size(kpd)
         deviation = 0
         do j = 1, k
            ! The listing counts back from day K, where formula 19 counts back from the last day.
            deviation = deviation + ad(i, j)*(kp(k + 1 - j) - kpc)
         end do
         kpd(i) = deviation + kpc
         if (present(kpn)) kpn = deviation
      end do
   end subroutine atmo_und

end module atmo_published_und_m
