!> Standard Fortran cannot ask for memory ahead of its use. On x86-64, meson builds fortran/x86/fetch.f90 in its place.
module atmo_kernel_fetch_m
   use atmo_block_m, only: block_job, point_block
   implicit none
   private
   public :: fetch_upcoming

contains

   pure subroutine fetch_upcoming(job, b, array)
      type(block_job), intent(in) :: job
      type(point_block), intent(in) :: b
      integer, value :: array

      associate (unused => [job%input, b%count, array])
      end associate
   end subroutine fetch_upcoming

end module atmo_kernel_fetch_m
