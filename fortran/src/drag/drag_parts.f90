!> Drag of simple convex shapes, and of sums of them. Parts have no position, so they do not shade each other.
module atmo_drag_parts_m
   use atmo_constants_m, only: is_finite, is_nan, nan, pi, wp
   use atmo_drag_checks_m, only: is_no_direction, is_not_positive, unit_vector
   use atmo_drag_law_m, only: element_drag, gas_flow, is_missing, make_flow, sphere_drag
   use atmo_status_m, only: atmo_bad_flow, atmo_bad_shape, atmo_ok
   implicit none
   private
   public :: atmo_part, atmo_sphere, atmo_plate, atmo_box, atmo_cylinder, atmo_cone, atmo_parts_drag
   public :: part_of_shape

   integer, parameter :: sphere = 1, plate = 2, box = 3, cylinder = 4, cone = 5
   real(wp), parameter :: x_axis(3) = [1, 0, 0]

   !> Made by atmo_sphere, atmo_plate, atmo_box, atmo_cylinder or atmo_cone, and checked by atmo_parts_drag.
   type :: atmo_part
      private
      integer :: shape = 0
      real(wp) :: sizes(3) = 1
      real(wp) :: axis(3) = x_axis
   end type atmo_part

contains

   pure type(atmo_part) function atmo_sphere(diameter_m) result(part)
      real(wp), intent(in) :: diameter_m  !< above 0
      part = part_of_shape(sphere, [diameter_m])
   end function atmo_sphere

   !> A flat plate of any outline and no thickness. Both sides meet the gas.
   pure type(atmo_part) function atmo_plate(area_m2, normal) result(part)
      real(wp), intent(in) :: area_m2              !< of one side
      real(wp), intent(in), optional :: normal(3)  !< of any length; x by default
      part = part_of_shape(plate, [area_m2], normal)
   end function atmo_plate

   pure type(atmo_part) function atmo_box(size_m) result(part)
      real(wp), intent(in) :: size_m(3)  !< the edges along x, y and z
      part = part_of_shape(box, size_m)
   end function atmo_box

   !> A cylinder with both ends closed.
   pure type(atmo_part) function atmo_cylinder(diameter_m, length_m, axis) result(part)
      real(wp), intent(in) :: diameter_m         !< above 0
      real(wp), intent(in) :: length_m           !< above 0
      real(wp), intent(in), optional :: axis(3)  !< of any length; x by default
      part = part_of_shape(cylinder, [diameter_m, length_m], axis)
   end function atmo_cylinder

   !> A cone with its base closed.
   pure type(atmo_part) function atmo_cone(diameter_m, length_m, axis) result(part)
      real(wp), intent(in) :: diameter_m         !< of the base
      real(wp), intent(in) :: length_m           !< from the apex to the base
      real(wp), intent(in), optional :: axis(3)  !< from the apex to the base, of any length; x by default
      part = part_of_shape(cone, [diameter_m, length_m], axis)
   end function atmo_cone

   !> A part by the number of its shape, for the bindings. `sizes` are the arguments of its constructor.
   pure type(atmo_part) function part_of_shape(shape, sizes, axis) result(part)
      integer, intent(in) :: shape
      real(wp), intent(in) :: sizes(:)
      real(wp), intent(in), optional :: axis(3)

      part%shape = shape
      part%sizes = 1
      part%sizes(:size(sizes)) = sizes
      part%axis = x_axis
      if (present(axis)) part%axis = axis
   end function part_of_shape

   !> The drag area Cx F of a sum of parts, in one attitude or tumbling.
   pure subroutine atmo_parts_drag(parts, speed_ratio, temperature_ratio, drag_area_m2, status, flow_direction, &
                                   accommodation, projected_area_m2)
      type(atmo_part), intent(in) :: parts(:)               !< one or more
      real(wp), intent(in) :: speed_ratio                   !< speed over the most probable thermal speed, 0.001 to 1e6
      real(wp), intent(in) :: temperature_ratio             !< wall over gas, Tw/T, 0 to 1e6
      real(wp), intent(out) :: drag_area_m2                 !< drag over dynamic pressure; NaN after an error
      integer, intent(out) :: status                        !< atmo_ok, atmo_bad_flow or atmo_bad_shape
      real(wp), intent(in), optional :: flow_direction(3)   !< where the gas moves; without it, the mean over all
      real(wp), intent(in), optional :: accommodation       !< of energy, 0 to 1; the standard's 1 by default
      real(wp), intent(out), optional :: projected_area_m2  !< the parts' outlines, seen along the flow, added up
      type(gas_flow) :: flow
      real(wp) :: areas(2)
      integer :: i

      drag_area_m2 = nan
      if (present(projected_area_m2)) projected_area_m2 = nan
      call make_flow(speed_ratio, temperature_ratio, accommodation, flow, status)
      if (size(parts) == 0 .or. any(is_impossible(parts))) status = atmo_bad_shape
      if (present(flow_direction)) then
         if (is_no_direction(flow_direction)) status = atmo_bad_flow
         if (any(is_nan(flow_direction))) return
      end if
      if (status /= atmo_ok .or. is_missing(flow) .or. any(is_unknown(parts))) return

      areas = 0
      do i = 1, size(parts)
         if (present(flow_direction)) then
            areas = areas + part_areas(parts(i), flow, unit_vector(flow_direction))
         else
            areas = areas + tumbling_areas(parts(i), flow)
         end if
      end do
      drag_area_m2 = areas(1)
      if (present(projected_area_m2)) projected_area_m2 = areas(2)
   end subroutine atmo_parts_drag

   elemental logical function is_impossible(part)
      type(atmo_part), intent(in) :: part
      is_impossible = part%shape < sphere .or. part%shape > cone .or. any(is_not_positive(part%sizes)) &
                      .or. is_no_direction(part%axis)
   end function is_impossible

   elemental logical function is_unknown(part)
      type(atmo_part), intent(in) :: part
      is_unknown = .not. (all(is_finite(part%sizes)) .and. all(is_finite(part%axis)))
   end function is_unknown

   ! Here and below, "areas" are the drag area and the projected area.

   !> Each element of a tumbling convex body meets the flow from all sides alike, as those of a sphere do.
   pure function tumbling_areas(part, flow) result(areas)
      type(atmo_part), intent(in) :: part
      type(gas_flow), intent(in) :: flow
      real(wp) :: areas(2), surface

      select case (part%shape)
      case (sphere)
         surface = 4*disc_area(part)
      case (plate)
         surface = 2*part%sizes(1)
      case (box)
         surface = 2*sum(box_faces(part))
      case (cylinder)
         surface = 2*disc_area(part) + side_area(part)
      case default
         surface = disc_area(part) + side_area(part)
      end select
      areas = surface/4*[sphere_drag(flow), 1.0_wp]
   end function tumbling_areas

   pure function part_areas(part, flow, direction) result(areas)
      type(atmo_part), intent(in) :: part
      type(gas_flow), intent(in) :: flow
      real(wp), intent(in) :: direction(3)
      real(wp) :: areas(2), axis(3), faces(3), along, across, slant

      axis = unit_vector(part%axis)
      along = dot_product(direction, axis)
      across = norm2(direction - along*axis)
      select case (part%shape)
      case (sphere)
         areas = tumbling_areas(part, flow)
      case (plate)
         areas = part%sizes(1)*two_sides(flow, along)
      case (box)
         faces = box_faces(part)
         areas = faces(1)*two_sides(flow, direction(1)) + faces(2)*two_sides(flow, direction(2)) &
                 + faces(3)*two_sides(flow, direction(3))
      case (cylinder)
         areas = disc_area(part)*two_sides(flow, along) + side_area(part)*ring(flow, 0.0_wp, across)
      case default
         associate (radius => part%sizes(1)/2, length => part%sizes(2))
            slant = hypot(radius, length)
            areas = disc_area(part)*one_side(flow, -along) &
                    + side_area(part)*ring(flow, along*radius/slant, across*length/slant)
         end associate
      end select
   end function part_areas

   pure function one_side(flow, cosine) result(areas)
      type(gas_flow), intent(in) :: flow
      real(wp), intent(in) :: cosine
      real(wp) :: areas(2)
      areas = [element_drag(flow, cosine), max(cosine, 0.0_wp)]
   end function one_side

   pure function two_sides(flow, cosine) result(areas)
      type(gas_flow), intent(in) :: flow
      real(wp), intent(in) :: cosine
      real(wp) :: areas(2)
      areas = one_side(flow, cosine) + one_side(flow, -cosine)
   end function two_sides

   !> The mean round a ring of elements with cos(theta) = mean + swing cos(azimuth).
   pure function ring(flow, mean, swing) result(areas)
      type(gas_flow), intent(in) :: flow
      real(wp), intent(in) :: mean, swing
      real(wp) :: areas(2), edge
      integer :: i, steps

      ! Harmonic m of the integrand falls as exp(-(m / (2 s swing))^2), so the midpoint rule is exact to rounding.
      steps = 12 + ceiling(6*min(flow%speed_ratio*swing, 1e4_wp))
      areas(1) = 0
      do i = 1, steps
         areas(1) = areas(1) + element_drag(flow, mean + swing*cos(pi*(i - 0.5_wp)/steps))
      end do
      areas(1) = areas(1)/steps

      areas(2) = max(mean, 0.0_wp)
      if (swing <= abs(mean)) return
      edge = acos(-mean/swing)  ! where the surface turns from the flow
      areas(2) = (mean*edge + swing*sin(edge))/pi
   end function ring

   pure real(wp) function disc_area(part)
      type(atmo_part), intent(in) :: part
      disc_area = pi*part%sizes(1)**2/4
   end function disc_area

   pure real(wp) function side_area(part)
      type(atmo_part), intent(in) :: part

      associate (diameter => part%sizes(1), length => part%sizes(2))
         side_area = pi*diameter*merge(length, hypot(diameter/2, length)/2, part%shape == cylinder)
      end associate
   end function side_area

   pure function box_faces(part) result(faces)
      type(atmo_part), intent(in) :: part
      real(wp) :: faces(3)
      faces = part%sizes([2, 3, 1])*part%sizes([3, 1, 2])
   end function box_faces

end module atmo_drag_parts_m
