!> Questions about a whole array. They count and do not stop early, so that they vectorise.
module atmo_scans_m
   use, intrinsic :: iso_fortran_env, only: int64
   use atmo_constants_m, only: wp
   implicit none
   private
   public :: all_within, any_nan, extent, extent_of, run_end

   type :: extent
      real(wp) :: low, high
   end type extent

contains

   !> False if any is NaN.
   pure logical function all_within(n, values, low, high)
      integer, value :: n
      real(wp), intent(in) :: values(n)
      real(wp), value :: low, high
      integer(int64) :: inside
      integer :: i

      inside = 0
      do i = 1, n
         inside = inside + merge(1_int64, 0_int64, values(i) >= low .and. values(i) <= high)
      end do
      all_within = inside == n
   end function all_within

   !> In any of three arrays that hold no infinity.
   pure logical function any_nan(n, first, second, third)
      integer, value :: n
      real(wp), intent(in), dimension(n) :: first, second, third
      integer(int64), parameter :: infinity = shiftl(2047_int64, 52)
      integer(int64) :: signs
      integer :: i

      signs = 0
      do i = 1, n
         signs = ior(signs, infinity - ibclr(transfer(first(i) + second(i) + third(i), signs), 63))
      end do
      any_nan = signs < 0
   end function any_nan

   !> Of numbers that are not NaN. Taking both halves at once halves the wait for each running result.
   pure type(extent) function extent_of(n, values)
      integer, value :: n
      real(wp), intent(in) :: values(n)
      real(wp) :: low, high
      integer :: i

      low = values(1)
      high = values(1)
      do i = 1, n - n/2
         low = min(low, (min(values(i), values(i + n/2))))
         high = max(high, (max(values(i), values(i + n/2))))
      end do
      extent_of = extent(low, high)
   end function extent_of

   !> The end of the run of values with low <= value < high that starts at first.
   pure integer function run_end(n, values, first, low, high) result(last)
      integer, value :: n, first
      real(wp), intent(in) :: values(n)
      real(wp), value :: low, high

      last = first
      if (first == n) return
      if (values(first + 1) < low .or. values(first + 1) >= high) return
      ! In a track, the rest of the block usually belongs. The margin only sends a value at the end the long way.
      last = n
      if (all_within(n - first, values(first + 1:), low, high - 1.0e-6_wp)) return
      do last = first + 1, n - 1
         if (values(last + 1) < low .or. values(last + 1) >= high) exit
      end do
   end function run_end

end module atmo_scans_m
