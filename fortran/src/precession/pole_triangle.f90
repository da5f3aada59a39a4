!> The spherical triangle of a point and the poles of two ecliptics, solved in Michkovitch's three forms.
!>
!> It is written for an orbit's pole (section 3): x is the node less sigma, and i the inclination. Any other point
!> (section 2) is the pole of the orbit with node L + 90 and inclination 90 - B. All angles are in degrees.
module atmo_pole_triangle_m
   use atmo_constants_m, only: degree, nan, wp
   implicit none
   private
   public :: shift, rigorous_shift, andoyer_shift, first_order_shift

   !> What the tilt of the ecliptic does, apart from the general precession.
   type :: shift
      real(wp) :: node = 0         !< (N' - sigma') - (N - sigma)
      real(wp) :: inclination = 0  !< i' - i
      real(wp) :: q = 0            !< w - w', which is the position angle
   end type shift

   ! Nearer than this to a pole, in radians, the direction from it is rounding noise.
   real(wp), parameter :: at_pole = 1.0e-14_wp

contains

   !> The paper's five equations, in Delambre's half-angle form. That yields x' + q and x' - q apart, so the one
   !> that still has a meaning at i' = 0 or 180 keeps its accuracy. The node is then left where it was.
   elemental type(shift) function rigorous_shift(x, i, chi) result(moved)
      real(wp), intent(in) :: x, i, chi
      real(wp) :: sum_sin, sum_cos, difference_sin, difference_cos, sin_half_i, cos_half_i, half_sum, half_difference

      sum_sin = sin(x/2*degree)*sin((i + chi)/2*degree)
      sum_cos = cos(x/2*degree)*sin((i - chi)/2*degree)
      difference_sin = sin(x/2*degree)*sin((180 - i - chi)/2*degree)
      difference_cos = cos(x/2*degree)*sin((180 - i + chi)/2*degree)
      sin_half_i = hypot(sum_sin, sum_cos)
      cos_half_i = hypot(difference_sin, difference_cos)

      if (2*sin_half_i < at_pole) then
         half_difference = atan2(difference_sin, difference_cos)/degree
         half_sum = x - half_difference
      else
         half_sum = atan2(sum_sin, sum_cos)/degree
         half_difference = x - half_sum
         if (2*cos_half_i >= at_pole) half_difference = atan2(difference_sin, difference_cos)/degree
      end if
      moved = shift(half_sum + half_difference - x, 2*atan2(sin_half_i, cos_half_i)/degree - i, &
                    half_sum - half_difference)
   end function rigorous_shift

   !> Andoyer's form, with his omega, phi and rho. Taking rho in its true quadrant makes it hold across the pole.
   elemental type(shift) function andoyer_shift(x, i, chi) result(moved)
      real(wp), intent(in) :: x, i, chi
      real(wp) :: omega, phi, rho, q, sin_b, cos_b, cos_new_b, half_tangents

      omega = asin(sin(chi*degree)*sin(x*degree))
      phi = atan(tan(chi*degree)*cos(x*degree))
      sin_b = cos(i*degree - phi)  ! b is B + phi
      cos_b = sin(i*degree - phi)
      cos_new_b = hypot(sin(omega)*sin_b, cos_b)

      rho = 0
      q = 0
      if (cos_new_b >= at_pole) then
         rho = atan2(sin(omega)*sin_b, cos_b)
         q = atan2(tan(omega), cos_b)
      end if
      if (cos_b > -at_pole) then
         half_tangents = tan(omega/2)*tan(rho/2)
      else  ! the same product, which past the pole would be zero times infinity
         half_tangents = (cos_new_b - cos_b)/((1 + cos(omega))*sin_b)
      end if
      moved = shift((rho - 2*atan(tan(omega/2)*tan(phi/2)))/degree, (2*atan(half_tangents) - phi)/degree, q/degree)
   end function andoyer_shift

   !> The paper's working form, which drops the square of chi. It has no value at i = 0 or 180.
   elemental type(shift) function first_order_shift(x, i, chi) result(moved)
      real(wp), intent(in) :: x, i, chi
      real(wp) :: q

      moved = shift(nan, nan, nan)
      if (sin(i*degree) < at_pole) return
      q = chi*sin(x*degree)/sin(i*degree)
      moved = shift(q*cos(i*degree), -chi*cos(x*degree), q)
   end function first_order_shift

end module atmo_pole_triangle_m
