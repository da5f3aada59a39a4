!> Reads CelesTrak's SW-All.txt.
module atmo_celestrak_m
   implicit none
   private
end module atmo_celestrak_m
