!> Checks of input that the drag routines share. NaN is a missing value: it passes them, and gives NaN.
module atmo_drag_checks_m
   use atmo_constants_m, only: is_finite, is_nan, wp
   implicit none
   private
   public :: is_outside, is_not_positive, is_no_direction, unit_vector

contains

   elemental logical function is_outside(x, lowest, highest)
      real(wp), intent(in) :: x, lowest, highest
      is_outside = .false.
      if (.not. is_nan(x)) is_outside = x < lowest .or. x > highest
   end function is_outside

   elemental logical function is_not_positive(x)
      real(wp), intent(in) :: x
      is_not_positive = is_outside(x, tiny(x), huge(x))
   end function is_not_positive

   pure logical function is_no_direction(vector)
      real(wp), intent(in) :: vector(3)
      is_no_direction = any(is_outside(vector, -huge(vector), huge(vector)))
      if (all(is_finite(vector))) is_no_direction = maxval(abs(vector)) < tiny(vector)
   end function is_no_direction

   pure function unit_vector(vector) result(direction)
      real(wp), intent(in) :: vector(3)
      real(wp) :: direction(3)
      direction = vector/maxval(abs(vector))  ! so that the squares neither overflow nor vanish
      direction = direction/sqrt(sum(direction**2))
   end function unit_vector

end module atmo_drag_checks_m
