!> exp, log, sine and cosine as plain arithmetic that a compiler can vectorise, each good to about 1e-14.
!> The system's own vector versions are not portable, and need compiler options that lose NaN.
module atmo_kernel_elementary_m
   use, intrinsic :: iso_fortran_env, only: int64
   use atmo_constants_m, only: wp, pi
   implicit none
   private
   public :: exponential, logarithm, sine_cosine, polynomial, polynomial_slope, nearest_whole

   !> Adding this rounds to a whole number, and leaves that number in the lowest bits.
   real(wp), parameter :: rounder = 1.5_wp*2.0_wp**52
   real(wp), parameter :: ln_2 = log(2.0_wp)
   integer :: k
   real(wp), parameter :: exp_series(0:11) = [(1/gamma(k + 1.0_wp), k=0, 11)]
   real(wp), parameter :: log_series(0:7) = [(2/(2*k + 1.0_wp), k=0, 7)]
   real(wp), parameter :: sin_series(0:9) = [((-1)**k*pi**(2*k + 1)/gamma(2*k + 2.0_wp), k=0, 9)]
   real(wp), parameter :: cos_series(0:9) = [((-1)**k*pi**(2*k)/gamma(2*k + 1.0_wp), k=0, 9)]

contains

   pure real(wp) function polynomial(degree, c, x) result(total)
      integer, value :: degree
      real(wp), intent(in) :: c(0:degree)
      real(wp), value :: x
      integer :: power

      total = c(degree)
      !GCC$ unroll 12
      do power = degree - 1, 0, -1
         total = total*x + c(power)
      end do
   end function polynomial

   pure real(wp) function polynomial_slope(c, x) result(total)
      real(wp), intent(in) :: c(0:), x
      integer :: power

      total = 0
      do power = ubound(c, 1), 1, -1
         total = total*x + power*c(power)
      end do
   end function polynomial_slope

   elemental real(wp) function nearest_whole(x)
      real(wp), value :: x
      nearest_whole = (x + rounder) - rounder
   end function nearest_whole

   !> For arguments within 700 of zero.
   elemental real(wp) function exponential(x)
      real(wp), value :: x
      real(wp) :: rounded, rest

      rounded = x*(1/ln_2) + rounder
      rest = polynomial(11, exp_series, x - (rounded - rounder)*ln_2)
      exponential = transfer(transfer(rest, 0_int64) + shiftl(transfer(rounded, 0_int64), 52), x)
   end function exponential

   !> For positive normal numbers.
   elemental real(wp) function logarithm(x)
      real(wp), value :: x
      integer(int64), parameter :: one = transfer(1.0_wp, 0_int64), root_half = transfer(sqrt(0.5_wp), 0_int64)
      integer(int64) :: biased_power
      real(wp) :: mantissa, s

      biased_power = shiftr(transfer(x, 0_int64) + (one - root_half), 52)
      mantissa = transfer(transfer(x, 0_int64) - shiftl(biased_power, 52) + one, x)
      s = (mantissa - 1)/(mantissa + 1)
      logarithm = (transfer(biased_power + transfer(rounder, 0_int64), x) - (rounder + 1023))*ln_2
      logarithm = logarithm + s*polynomial(7, log_series, s*s)
   end function logarithm

   !> Of an angle in turns, which reduces to a quarter turn with no loss.
   elemental subroutine sine_cosine(turns, sine, cosine)
      real(wp), value :: turns
      real(wp), intent(out) :: sine, cosine
      real(wp) :: rounded, rest
      integer(int64) :: flip

      rounded = 2*turns + rounder
      rest = 2*turns - (rounded - rounder)
      flip = shiftl(transfer(rounded, 0_int64), 63)
      sine = transfer(ieor(transfer(rest*polynomial(9, sin_series, rest*rest), 0_int64), flip), turns)
      cosine = transfer(ieor(transfer(polynomial(9, cos_series, rest*rest), 0_int64), flip), turns)
   end subroutine sine_cosine

end module atmo_kernel_elementary_m
