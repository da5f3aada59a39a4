!> The mean solar cycle between the minima of 1964-10, 1976-06, 1986-09, 1996-05, 2008-10, 2019-11.
!> Written by tools/generate/mean_cycle.py: do not edit.
module atmo_mean_cycle_table_m
   use atmo_constants_m, only: wp
   implicit none
   private

   !> The mean time between the minima
   integer, parameter, public :: cycle_days = 4025

   !> At equal steps from a minimum
   real(wp), parameter, public :: cycle_activity(88) = [ &
      2.44_wp, 2.494_wp, 2.56_wp, 2.597_wp, 2.669_wp, 2.739_wp, 2.822_wp, 2.942_wp, 3.078_wp, 3.183_wp, 3.329_wp, &
      3.471_wp, 3.62_wp, 3.757_wp, 3.878_wp, 3.988_wp, 4.091_wp, 4.192_wp, 4.29_wp, 4.372_wp, 4.441_wp, 4.51_wp, &
      4.56_wp, 4.596_wp, 4.637_wp, 4.686_wp, 4.706_wp, 4.712_wp, 4.705_wp, 4.693_wp, 4.694_wp, 4.689_wp, 4.686_wp, &
      4.671_wp, 4.646_wp, 4.662_wp, 4.676_wp, 4.721_wp, 4.741_wp, 4.749_wp, 4.767_wp, 4.785_wp, 4.782_wp, 4.779_wp, &
      4.767_wp, 4.736_wp, 4.691_wp, 4.639_wp, 4.598_wp, 4.537_wp, 4.481_wp, 4.413_wp, 4.372_wp, 4.307_wp, 4.237_wp, &
      4.197_wp, 4.166_wp, 4.124_wp, 4.067_wp, 4.018_wp, 3.933_wp, 3.851_wp, 3.792_wp, 3.73_wp, 3.667_wp, 3.586_wp, &
      3.498_wp, 3.44_wp, 3.36_wp, 3.304_wp, 3.242_wp, 3.154_wp, 3.063_wp, 3.013_wp, 2.961_wp, 2.9_wp, 2.842_wp, &
      2.789_wp, 2.757_wp, 2.725_wp, 2.674_wp, 2.627_wp, 2.569_wp, 2.528_wp, 2.515_wp, 2.52_wp, 2.473_wp, 2.448_wp &
      ]

   !> Weakest, mean and strongest
   real(wp), parameter, public :: cycle_strengths(3) = [ &
      0.624_wp, 1.0_wp, 1.254_wp &
      ]

   !> The intercept and the slope of yearly Kp
   real(wp), parameter, public :: kp_by_activity(2) = [ &
      0.981_wp, 0.301_wp &
      ]

end module atmo_mean_cycle_table_m
