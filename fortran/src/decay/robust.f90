!> A straight line, and a test for outliers, that a few wild values cannot mislead.
module atmo_robust_m
   use atmo_constants_m, only: wp
   use atmo_median_m, only: median
   implicit none
   private
   public :: median_line, refine_line, stands_out, local_spread

   integer, parameter :: neighbours = 4  !< on each side
   real(wp), parameter :: sigma_per_median = 1.4826_wp

contains

   !> With the median slope between points half the series apart, or no slope if x does not vary.
   pure subroutine median_line(x, y, start, slope)
      real(wp), intent(in) :: x(:), y(:)
      real(wp), intent(out) :: start, slope
      real(wp), allocatable :: run(:), rise(:)
      integer :: half

      half = (size(x) + 1)/2
      allocate (run, source=x(half + 1:) - x(:size(x) - half))
      allocate (rise, source=y(half + 1:) - y(:size(x) - half))
      slope = 0
      if (any(abs(run) > 0)) slope = median(pack(rise, abs(run) > 0)/pack(run, abs(run) > 0))
      start = median(y - slope*x)
   end subroutine median_line

   !> To Huber's line.
   pure subroutine refine_line(x, y, start, slope)
      real(wp), intent(in) :: x(:), y(:)
      real(wp), intent(inout) :: start, slope
      real(wp), allocatable :: weight(:)
      real(wp) :: limit, x_mean, y_mean
      integer :: step

      if (maxval(x) <= minval(x)) return
      limit = max(1.345_wp*sigma_per_median*median(abs(y - start - slope*x)), 1.0e-6_wp)
      do step = 1, 20
         weight = limit/max(abs(y - start - slope*x), limit)
         x_mean = sum(weight*x)/sum(weight)
         y_mean = sum(weight*y)/sum(weight)
         slope = sum(weight*(x - x_mean)*(y - y_mean))/sum(weight*(x - x_mean)**2)
         start = y_mean - slope*x_mean
      end do
   end subroutine refine_line

   !> Which values leave their neighbours by six times the scatter there, and by more than allowed. It takes five.
   pure function stands_out(values, allowed) result(outlier)
      real(wp), intent(in) :: values(:), allowed(:)
      logical :: outlier(size(values))
      real(wp) :: departure, scatter
      integer :: i

      do i = 1, size(values)
         call compare_with_neighbours(values, i, departure, scatter)
         outlier(i) = size(values) >= 5 .and. departure > max(6*sigma_per_median*scatter, allowed(i))
      end do
   end function stands_out

   !> How much a series changes around each of its values.
   pure function local_spread(values) result(change)
      real(wp), intent(in) :: values(:)
      real(wp) :: change(size(values)), departure, scatter
      integer :: i

      do i = 1, size(values)
         call compare_with_neighbours(values, i, departure, scatter)
         change(i) = max(departure, scatter)
      end do
   end function local_spread

   pure subroutine compare_with_neighbours(values, i, departure, scatter)
      real(wp), intent(in) :: values(:)
      integer, intent(in) :: i
      real(wp), intent(out) :: departure, scatter
      real(wp) :: usual
      integer :: first, last

      first = max(min(i - neighbours, size(values) - 2*neighbours), 1)
      last = min(first + 2*neighbours, size(values))
      usual = median(values(first:last))
      departure = abs(values(i) - usual)
      scatter = median(abs(values(first:last) - usual))
   end subroutine compare_with_neighbours

end module atmo_robust_m
