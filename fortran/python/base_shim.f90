!> f2py reads a kind alias as C float without failing, so every shim spells out c_double.
module base_shim
   use, intrinsic :: iso_c_binding, only: c_int
   implicit none
   private
   public :: status_text

contains

   subroutine status_text(status, text)
      use atmo_status_m, only: atmo_status_text
      integer(c_int), intent(in) :: status
      character(len=80), intent(out) :: text

      text = atmo_status_text(status)
   end subroutine status_text

end module base_shim
