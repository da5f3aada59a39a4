!> What `use atmo` offers of this subject.
module atmo_precession_m
   implicit none
   private
end module atmo_precession_m
