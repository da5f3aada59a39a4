!> The force of a free-molecular flow on an element of surface: appendix B of GOST R 25645.166-2004.
module atmo_drag_law_m
   use atmo_constants_m, only: degree, given_or, is_nan, nan, pi, wp
   use atmo_drag_checks_m, only: is_outside
   use atmo_status_m, only: atmo_bad_angle, atmo_bad_flow, atmo_ok
   implicit none
   private
   public :: atmo_element_pressures
   public :: gas_flow, make_flow, is_missing, element_drag, shaded_drag, sphere_drag

   real(wp), parameter :: root_pi = sqrt(pi)

   type :: gas_flow
      real(wp) :: speed_ratio = nan
      real(wp) :: root_temperature_ratio = nan  !< sqrt(temperature of the molecules that leave / that of the gas)
   end type gas_flow

contains

   !> The standard's Pn and Pt: force on one side of an element, over dynamic pressure and area.
   elemental subroutine atmo_element_pressures(speed_ratio, temperature_ratio, angle_deg, normal, tangential, status, &
                                               accommodation)
      real(wp), intent(in) :: speed_ratio              !< speed over the most probable thermal speed, 0.001 to 1e6
      real(wp), intent(in) :: temperature_ratio        !< wall over gas, Tw/T, 0 to 1e6
      real(wp), intent(in) :: angle_deg                !< between the flow and the inward normal, 0 to 180
      real(wp), intent(out) :: normal                  !< along the inward normal
      real(wp), intent(out) :: tangential              !< along the surface, downstream
      integer, intent(out) :: status                   !< atmo_ok, atmo_bad_flow or atmo_bad_angle
      real(wp), intent(in), optional :: accommodation  !< of energy, 0 to 1; the standard's 1 by default
      type(gas_flow) :: flow
      real(wp) :: along_flow, along_normal

      normal = nan
      tangential = nan
      call make_flow(speed_ratio, temperature_ratio, accommodation, flow, status)
      if (is_outside(angle_deg, 0.0_wp, 180.0_wp)) status = atmo_bad_angle
      if (status /= atmo_ok .or. is_missing(flow)) return
      call element_force(flow, cos(angle_deg*degree), along_flow, along_normal)
      normal = along_flow*cos(angle_deg*degree) + along_normal
      tangential = along_flow*sin(angle_deg*degree)
   end subroutine atmo_element_pressures

   pure subroutine make_flow(speed_ratio, temperature_ratio, accommodation, flow, status)
      real(wp), intent(in) :: speed_ratio, temperature_ratio
      real(wp), intent(in), optional :: accommodation
      type(gas_flow), intent(out) :: flow
      integer, intent(out) :: status
      real(wp) :: share

      share = given_or(accommodation, 1.0_wp)
      status = atmo_bad_flow
      if (is_outside(speed_ratio, 1e-3_wp, 1e6_wp) .or. is_outside(temperature_ratio, 0.0_wp, 1e6_wp)) return
      if (is_outside(share, 0.0_wp, 1.0_wp)) return
      status = atmo_ok
      ! A molecule brings m V^2 / 2 and leaves with 2 k T on average, so without accommodation T rises by s^2 / 2.
      flow = gas_flow(speed_ratio, sqrt(share*temperature_ratio + (1 - share)*speed_ratio**2/2))
   end subroutine make_flow

   pure logical function is_missing(flow)
      type(gas_flow), intent(in) :: flow
      is_missing = is_nan(flow%speed_ratio + flow%root_temperature_ratio)
   end function is_missing

   !> The law, regrouped as one force along the flow and one along the inward normal.
   pure subroutine element_force(flow, cosine, along_flow, along_normal)
      type(gas_flow), intent(in) :: flow
      real(wp), intent(in) :: cosine
      real(wp), intent(out) :: along_flow, along_normal
      real(wp) :: z, one_plus_erf, chi

      z = flow%speed_ratio*cosine
      along_flow = 0
      along_normal = 0
      if (is_outside(z, -25.0_wp, huge(z))) return  ! the terms would underflow
      one_plus_erf = 2
      chi = 2*root_pi*z
      if (.not. is_outside(z, -25.0_wp, 7.0_wp)) then
         one_plus_erf = erfc(-z)
         chi = exp(-z**2) + root_pi*z*one_plus_erf
      end if
      along_flow = chi/(flow%speed_ratio*root_pi)
      along_normal = (one_plus_erf + flow%root_temperature_ratio*chi)/(2*flow%speed_ratio**2)
   end subroutine element_force

   !> Pn cos(theta) + Pt sin(theta).
   elemental real(wp) function element_drag(flow, cosine)
      type(gas_flow), intent(in) :: flow
      real(wp), intent(in) :: cosine
      real(wp) :: along_flow, along_normal

      call element_force(flow, cosine, along_flow, along_normal)
      element_drag = along_flow + cosine*along_normal
   end function element_drag

   !> In shade an element meets only the thermal molecules that it would meet if turned from the flow by the same
   !> angle. So shade changes nothing for an element that is parallel to the flow or turned from it.
   elemental real(wp) function shaded_drag(flow, cosine)
      type(gas_flow), intent(in) :: flow
      real(wp), intent(in) :: cosine
      real(wp) :: along_flow, along_normal

      call element_force(flow, -abs(cosine), along_flow, along_normal)
      shaded_drag = along_flow + cosine*along_normal
   end function shaded_drag

   !> Cx of a sphere. A quarter of it is the mean of `element_drag` over all directions.
   pure real(wp) function sphere_drag(flow)
      type(gas_flow), intent(in) :: flow

      associate (s => flow%speed_ratio)
         sphere_drag = (2*s**2 + 1)/(root_pi*s**3)*exp(-min(s, 25.0_wp)**2) + (4*s**4 + 4*s**2 - 1)/(2*s**4)*erf(s) &
                       + 2*root_pi*flow%root_temperature_ratio/(3*s)
      end associate
   end function sphere_drag

end module atmo_drag_law_m
