!> Prints the size of the kernel's block in bytes.
program block_bytes
   use atmo_block_m, only: point_block
   implicit none
   type(point_block) :: b

   print *, storage_size(b)/8
end program block_bytes
