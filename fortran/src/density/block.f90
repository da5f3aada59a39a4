!> A block of points on its way through the kernel. Each stage is a short loop over arrays that stay in the cache.
module atmo_block_m
   use, intrinsic :: iso_fortran_env, only: int64
   use atmo_constants_m, only: wp
   implicit none
   private
   public :: point_block, block_job

   integer, parameter, public :: block_size = 128
   real(wp), parameter, public :: formula_floor_km = 120, ceiling_km = 1500

   !> What the caller has put in the block.
   integer, parameter, public :: from_geodetic = 1  !< a time, lat, lon and h
   integer, parameter, public :: from_ecef = 2      !< a time, x, y and z
   integer, parameter, public :: from_standard = 3  !< x, y, z, h, day_of_year, sun_lon, and in sin_dec the angle itself

   type :: block_job
      integer :: input, model, kp_mode
      logical :: zero_above = .false., gradient = .false., terms = .false.
      logical :: has_f107 = .false., has_f81 = .false., has_kp = .false.
      real(wp) :: ticks_per_day = 0  !< if not zero, the time is in ticks and not in mjd
      integer :: first_day = 0       !< of the weather table
   end type block_job

   type :: point_block
      integer(int64) :: ticks(block_size)  !< since 1970, as in NumPy's datetime64
      real(wp), dimension(block_size) :: mjd, lat, lon, h
      ! The kernel makes (x, y, z) the unit vector to the point, in axes turned east by lon degrees.
      real(wp), dimension(block_size) :: x, y, z
      real(wp), dimension(block_size) :: day_of_year, sin_dec, cos_dec
      real(wp) :: sun_lon(block_size)  !< in turns east of Greenwich
      real(wp), dimension(block_size) :: f107, f81, kp, slow_kp
      real(wp), dimension(block_size) :: f0, night, k0, k1, k2, k3, k4, correction, sigma, density
      integer, dimension(block_size) :: status, flags
      real(wp), dimension(block_size) :: radius, up_equatorial, up_polar  !< for the gradient; up is the normal
      real(wp) :: gradient(3, block_size)
      integer :: count, any_flag
      logical :: any_refused  !< some point has a status, and stands in with harmless values
   end type point_block

end module atmo_block_m
