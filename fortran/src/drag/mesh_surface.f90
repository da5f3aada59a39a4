!> A mesh as points spread over its triangles, each of which knows on which of its sides there is gas.
!>
!> Normals are not trusted, and parts need not be closed. A side is wetted if a ray from it gets away. That leaves out
!> the insides of closed parts, faces buried in another part, and faces that touch.
module atmo_mesh_surface_m
   use atmo_constants_m, only: is_finite, pi, wp
   use atmo_mesh_skins_m, only: find_skins
   use atmo_ray_tree_m, only: area_vector, build_tree, is_blocked, ray_tree
   use atmo_status_m, only: atmo_bad_shape, atmo_bad_size, atmo_ok
   implicit none
   private
   public :: atmo_mesh, atmo_make_mesh, atmo_max_mesh_faces
   public :: escapes, scattered, outward

   integer, parameter :: atmo_max_mesh_faces = 1000000
   integer, parameter :: points_by_area = 2**17      !< shared among the triangles, each of which gets one at least
   integer, parameter :: rays_per_point = 24         !< tried before a side is called dry
   integer, parameter :: patience = 12               !< failures in a row, after which a skin gets fewer
   real(wp), parameter :: thickness = pi*1e-9_wp     !< of a face, over the body's size; no round gap equals it
   real(wp), parameter :: outward(2) = [1, -1]       !< times the normal, for the front and for the back

   type :: surface_point
      real(wp) :: position(3)  !< scaled as the tree is
      real(wp) :: area_m2
      integer :: face
      logical :: wetted(2)
   end type surface_point

   !> Made once by atmo_make_mesh, for any number of flows. Its components are the library's own and may change.
   type :: atmo_mesh
      type(ray_tree) :: tree  !< centred, and scaled to a size of 1
      real(wp), allocatable :: normals(:, :)
      type(surface_point), allocatable :: points(:)  !< in the order of their faces
   end type atmo_mesh

contains

   !> Prepare triangles for atmo_mesh_drag. They may face either way, overlap, touch or repeat.
   pure subroutine atmo_make_mesh(vertices_m, faces, mesh, status, open_edges)
      real(wp), intent(in) :: vertices_m(:, :)      !< (3, vertices)
      integer, intent(in) :: faces(:, :)            !< (3, 1 to atmo_max_mesh_faces): numbers of vertices, from 1
      type(atmo_mesh), intent(out) :: mesh          !< unusable after an error
      integer, intent(out) :: status                !< atmo_ok, atmo_bad_size or atmo_bad_shape
      integer, intent(out), optional :: open_edges  !< edges of sheets and holes: 0 if all parts are closed
      real(wp), allocatable :: corners(:, :, :)
      integer, allocatable :: skins(:)
      real(wp) :: size_m
      integer :: edges

      if (present(open_edges)) open_edges = 0
      status = atmo_bad_size
      if (size(vertices_m, 1) /= 3 .or. size(faces, 1) /= 3 .or. size(faces, 2) > atmo_max_mesh_faces) return
      status = atmo_bad_shape
      if (size(faces) == 0 .or. any(faces < 1) .or. any(faces > size(vertices_m, 2))) return
      if (.not. all(is_finite(vertices_m))) return
      if (any(abs(vertices_m) > 1e100_wp)) return
      call scale_corners(vertices_m, faces, corners, size_m)
      if (size(corners) == 0) return
      status = atmo_ok

      call build_tree(corners, mesh%tree)
      deallocate (corners)
      call find_skins(mesh%tree%corners, skins, edges)
      call spread_points(mesh, size_m)
      call find_wetted(mesh, skins)
      if (present(open_edges)) open_edges = edges
   end subroutine atmo_make_mesh

   !> The corners of the triangles that have an area, centred and divided by the body's size.
   pure subroutine scale_corners(vertices_m, faces, corners, size_m)
      real(wp), intent(in) :: vertices_m(:, :)
      integer, intent(in) :: faces(:, :)
      real(wp), allocatable, intent(out) :: corners(:, :, :)
      real(wp), intent(out) :: size_m
      real(wp) :: low(3), high(3), triangle(3, 3)
      integer :: face, kept

      low = huge(low)
      high = -huge(high)
      do face = 1, size(faces, 2)
         triangle = vertices_m(:, faces(:, face))
         low = min(low, minval(triangle, 2))
         high = max(high, maxval(triangle, 2))
      end do
      size_m = max(maxval(high - low), 1e-100_wp)
      allocate (corners(3, 3, size(faces, 2)))
      kept = 0
      do face = 1, size(faces, 2)
         triangle = (vertices_m(:, faces(:, face)) - spread((low + high)/2, 2, 3))/size_m
         if (norm2(area_vector(triangle)) < 1e-15_wp) cycle
         kept = kept + 1
         corners(:, :, kept) = triangle
      end do
      if (kept < size(faces, 2)) corners = corners(:, :, :kept)
   end subroutine scale_corners

   !> A Fibonacci lattice on each triangle. Where faces coincide, only the first one's points stay.
   pure subroutine spread_points(mesh, size_m)
      type(atmo_mesh), intent(inout) :: mesh
      real(wp), intent(in) :: size_m
      real(wp), parameter :: golden = (sqrt(5.0_wp) - 1)/2
      real(wp), allocatable :: areas(:)
      integer, allocatable :: counts(:)
      real(wp) :: depth, across, position(3)
      integer :: face, i, kept

      allocate (mesh%normals(3, size(mesh%tree%corners, 3)), areas(size(mesh%tree%corners, 3)))
      do face = 1, size(areas)
         mesh%normals(:, face) = area_vector(mesh%tree%corners(:, :, face))
         areas(face) = norm2(mesh%normals(:, face))
         mesh%normals(:, face) = mesh%normals(:, face)/areas(face)
      end do
      counts = max(1, nint(areas*(points_by_area/sum(areas))))
      allocate (mesh%points(sum(counts)))
      kept = 0
      do face = 1, size(areas)
         associate (corner => mesh%tree%corners(:, :, face), normal => mesh%normals(:, face))
            do i = 1, counts(face)
               ! Each face shifts its lattice, or the points of a regular mesh would line up with a shadow's edge.
               depth = sqrt((i - fraction_of(face*sqrt(2.0_wp)))/counts(face))
               across = fraction_of(i*golden + face*sqrt(3.0_wp))
               position = corner(:, 1) + depth*((1 - across)*corner(:, 2) + across*corner(:, 3) - corner(:, 1))
               if (is_blocked(mesh%tree, face, position - thickness*normal, normal, 2*thickness, face - 1)) cycle
               kept = kept + 1
               mesh%points(kept) = surface_point(position, areas(face)/counts(face)*size_m**2, face, .false.)
            end do
         end associate
      end do
      if (kept < size(mesh%points)) mesh%points = mesh%points(:kept)
   end subroutine spread_points

   !> Half of all sides are inside something, and every ray from them fails. So the longer the rays from a skin keep
   !> failing, the fewer each of its points gets, down to one. A ray that gets away restores the full number.
   pure subroutine find_wetted(mesh, skins)
      type(atmo_mesh), intent(inout) :: mesh
      integer, intent(in) :: skins(:)
      integer, allocatable :: failures(:)
      real(wp) :: normal(3)
      integer :: i, side, skin, ray

      allocate (failures(size(skins)), source=0)
      do i = 1, size(mesh%points)
         do side = 1, 2
            skin = skins(2*mesh%points(i)%face - 2 + side)
            normal = outward(side)*mesh%normals(:, mesh%points(i)%face)
            do ray = 1, max(1, rays_per_point*patience/max(patience, failures(skin)))
               failures(skin) = failures(skin) + 1
               if (.not. escapes(mesh, i, side, scattered(normal, i*rays_per_point + ray, by_cosine=.false.))) cycle
               mesh%points(i)%wetted(side) = .true.
               failures(skin) = 0
               exit
            end do
         end do
      end do
   end subroutine find_wetted

   !> Whether a ray from one side of a point leaves the body.
   pure logical function escapes(mesh, point, side, direction)
      type(atmo_mesh), intent(in) :: mesh
      integer, intent(in) :: point, side
      real(wp), intent(in) :: direction(3)
      real(wp) :: origin(3)

      origin = mesh%points(point)%position + outward(side)*thickness*mesh%normals(:, mesh%points(point)%face)
      escapes = .not. is_blocked(mesh%tree, mesh%points(point)%face, origin, direction, 2.0_wp, huge(1))
   end function escapes

   !> Direction number `index` of a sequence that fills the half sphere round `normal`: evenly, or as cos(theta).
   pure function scattered(normal, index, by_cosine) result(direction)
      real(wp), intent(in) :: normal(3)
      integer, intent(in) :: index
      logical, intent(in) :: by_cosine
      real(wp), parameter :: plastic = 1.324717957244746_wp  ! to two dimensions what the golden ratio is to one
      real(wp) :: direction(3), mirror(3), cosine, azimuth, pole

      cosine = 1 - fraction_of(index/plastic)
      if (by_cosine) cosine = sqrt(cosine)
      azimuth = 2*pi*fraction_of(index/plastic**2)
      ! Take the direction about the pole of z that lies away from the normal, and mirror that pole into the normal.
      pole = -sign(1.0_wp, normal(3))
      direction(1) = sqrt(1 - cosine**2)*cos(azimuth)
      direction(2) = sqrt(1 - cosine**2)*sin(azimuth)
      direction(3) = pole*cosine
      mirror = normal
      mirror(3) = normal(3) - pole
      direction = direction - dot_product(direction, mirror)/(1 + abs(normal(3)))*mirror
   end function scattered

   pure real(wp) function fraction_of(x)
      real(wp), intent(in) :: x
      fraction_of = x - int(x)
   end function fraction_of

end module atmo_mesh_surface_m
