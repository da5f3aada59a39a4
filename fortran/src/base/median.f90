module atmo_median_m
   use atmo_constants_m, only: wp
   implicit none
   private
   public :: median

contains

   !> Of one or more values, none of them NaN.
   pure real(wp) function median(values)
      real(wp), intent(in) :: values(:)
      median = (ranked(values, (size(values) + 1)/2) + ranked(values, size(values)/2 + 1))/2
   end function median

   !> By quickselect.
   pure real(wp) function ranked(values, rank) result(pivot)
      real(wp), intent(in) :: values(:)
      integer, intent(in) :: rank
      real(wp), allocatable :: rest(:)
      integer :: wanted

      allocate (rest, source=values)
      wanted = rank
      do
         pivot = rest((size(rest) + 1)/2)
         if (wanted <= count(rest < pivot)) then
            rest = pack(rest, rest < pivot)
         else if (wanted > size(rest) - count(rest > pivot)) then
            wanted = wanted - (size(rest) - count(rest > pivot))
            rest = pack(rest, rest > pivot)
         else
            return
         end if
      end do
   end function ranked

end module atmo_median_m
