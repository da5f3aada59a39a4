!> Table A.1 of GOST R 25645.166-2004.
!> Written by tools/generate/density_tables.py: do not edit.
module atmo_ap_scale_m
   use atmo_constants_m, only: wp
   implicit none
   private

   !> Ap at Kp = 0, 1/3, 2/3, ... 9
   real(wp), parameter, public :: ap_by_third(0:27) = [ &
      0.0_wp, 2.0_wp, 3.0_wp, 4.0_wp, 5.0_wp, 6.0_wp, 7.0_wp, 9.0_wp, 12.0_wp, 15.0_wp, 18.0_wp, 22.0_wp, 27.0_wp, &
      32.0_wp, 39.0_wp, 48.0_wp, 56.0_wp, 67.0_wp, 80.0_wp, 94.0_wp, 111.0_wp, 132.0_wp, 154.0_wp, 179.0_wp, &
      207.0_wp, 236.0_wp, 300.0_wp, 400.0_wp &
      ]

end module atmo_ap_scale_m
