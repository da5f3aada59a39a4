!> What `use atmo` offers of this subject.
module atmo_drag_m
   implicit none
   private
end module atmo_drag_m
