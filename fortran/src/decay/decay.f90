!> What `use atmo` offers of this subject.
module atmo_decay_m
   implicit none
   private
end module atmo_decay_m
