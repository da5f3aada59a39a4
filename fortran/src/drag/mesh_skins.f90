!> Sorts the two sides of each triangle into skins: what one could paint without lifting the brush or passing an edge
!> that has other than two triangles. A closed part has an outer skin and an inner one, however its corners are ordered.
module atmo_mesh_skins_m
   use, intrinsic :: iso_fortran_env, only: int64
   use atmo_constants_m, only: wp
   implicit none
   private
   public :: find_skins

contains

   pure subroutine find_skins(corners, skins, open_edges)
      real(wp), intent(in) :: corners(:, :, :)         !< (xyz, corner, triangle), each within -1 to 1
      integer, allocatable, intent(out) :: skins(:)    !< of triangle t: at 2t - 1 its front's label, at 2t its back's
      integer, intent(out) :: open_edges               !< those with an odd number of triangles
      integer, allocatable :: vertices(:), ends(:, :), edges(:), uses(:)
      integer :: count, i, twin, side
      logical :: same_way

      ! Corner i starts edge i, which belongs to triangle (i + 2) / 3.
      count = 3*size(corners, 3)
      call label_equal_columns(reshape(nint(corners*2.0_wp**29), [3, count]), vertices)
      allocate (ends(2, count), uses(count), source=0)
      do i = 1, count
         associate (next => vertices(i + merge(-2, 1, mod(i, 3) == 0)))
            ends(:, i) = [min(vertices(i), next), max(vertices(i), next)]
         end associate
      end do
      call label_equal_columns(ends, edges)
      do i = 1, count
         uses(edges(i)) = uses(edges(i)) + 1
      end do
      open_edges = sum(mod(uses, 2))

      allocate (skins(2*size(corners, 3)))
      do i = 1, size(skins)
         skins(i) = i
      end do
      do i = 1, count
         twin = edges(i)
         if (twin == i .or. uses(twin) /= 2) cycle
         same_way = vertices(i) == vertices(twin)  ! then the front of one goes on as the back of the other
         do side = 0, 1
            call join(skins, 2*((i + 2)/3) - side, 2*((twin + 2)/3) - merge(1 - side, side, same_way))
         end do
      end do
      do i = 1, size(skins)
         skins(i) = skins(skins(i))  ! a parent comes before its child, so it is final already
      end do
   end subroutine find_skins

   !> Unite two sets of a forest in which each item names its parent.
   pure subroutine join(parents, one, other)
      integer, intent(inout) :: parents(:)
      integer, intent(in) :: one, other
      integer :: roots(2), i

      roots = [one, other]
      do i = 1, 2
         do while (parents(roots(i)) /= roots(i))
            parents(roots(i)) = parents(parents(roots(i)))
            roots(i) = parents(roots(i))
         end do
      end do
      parents(maxval(roots)) = minval(roots)
   end subroutine join

   !> For each column, the number of the first column that equals it.
   pure subroutine label_equal_columns(keys, labels)
      integer, intent(in) :: keys(:, :)
      integer, allocatable, intent(out) :: labels(:)
      integer(int64), parameter :: prime = 2147483647, multiplier = 950706376
      integer, allocatable :: table(:)
      integer(int64) :: hash
      integer :: i, row, slot

      allocate (labels(size(keys, 2)), table(0:2*size(keys, 2)), source=0)
      do i = 1, size(keys, 2)
         hash = 0
         do row = 1, size(keys, 1)
            hash = modulo((hash + keys(row, i))*multiplier, prime)
         end do
         slot = mod(int(hash), size(table))
         do while (table(slot) /= 0)
            if (all(keys(:, table(slot)) == keys(:, i))) exit
            slot = mod(slot + 1, size(table))
         end do
         if (table(slot) == 0) table(slot) = i
         labels(i) = table(slot)
      end do
   end subroutine label_equal_columns

end module atmo_mesh_skins_m
