!> A block of points on its way through the kernel. Each stage is a short loop over arrays that stay in the cache.
module atmo_block_m
   use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc, c_null_ptr, c_ptr
   use, intrinsic :: iso_fortran_env, only: int64
   use atmo_constants_m, only: wp, block_size
   use atmo_kp_memories_m, only: memory_count
   implicit none
   private
   public :: point_block, block_job, day_of_sky, block_size, better_aligned

   !> What the caller has put in the block. The two inertial ones are from_ecef plus atmo_frame_*.
   integer, parameter, public :: from_standard = 0             !< x, y, z, h, day_of_year, axes_angle and sun_dec
   integer, parameter, public :: from_geodetic = 1             !< a time, lat, lon and h
   integer, parameter, public :: from_ecef = 2                 !< a time, x, y and z
   integer, parameter, public :: from_teme = 3, from_j2000 = 4  !< the same, along inertial axes

   type :: block_job
      integer :: input, model, kp_mode
      logical :: zero_above = .false., gradient = .false., terms = .false.
      logical :: has_f107 = .false., has_f81 = .false., has_kp = .false.
      real(wp) :: ticks_per_day = 0  !< if not zero, the time is in ticks and not in mjd
      integer :: first_day = 0       !< of the weather table
      type(c_ptr) :: upcoming(5) = c_null_ptr  !< the caller's next times and coordinates, and where the densities go
   end type block_job

   !> What serves for a whole day of the Sun. The longitude is the Sun's on the ecliptic at noon, and its rates are in radians.
   type :: day_of_sky
      real(wp) :: midnight, days_into_year, sidereal
      real(wp) :: sin_longitude, cos_longitude, rate, half_acceleration, sin_obliquity, cos_obliquity
   end type day_of_sky

   !> Each point has axes of its own, whose z is the Earth's axis. Their x lies wherever saves the most work: in the
   !> point's meridian, at Greenwich or at the equinox. Angles other than lat and lon are in turns.
   type :: point_block
      integer(int64) :: ticks(block_size)  !< since 1970, as in NumPy's datetime64
      real(wp), dimension(block_size) :: mjd, lat, lon, h
      real(wp), dimension(block_size) :: x, y, z                 !< km
      real(wp), dimension(block_size) :: unit_x, unit_y, unit_z  !< towards the point, in its axes
      real(wp), dimension(block_size) :: axes_lon                !< from Greenwich east to the x of those axes
      real(wp), dimension(block_size) :: axes_angle              !< from the x of the Sun's axes to the same
      real(wp), dimension(block_size) :: sun_x, sun_y, sin_dec   !< towards the Sun, in axes whose z is the Earth's
      real(wp), dimension(block_size) :: sun_dec, day_of_year
      real(wp), dimension(block_size) :: f107, f81, kp
      real(wp) :: memories(block_size, memory_count)             !< of Kp, for the calibrated model
      real(wp), dimension(block_size) :: f0, night_density, k0, k1, k2, k3, k4, correction, sigma, density
      integer, dimension(block_size) :: status, flags
      ! For the gradient. Up is the ellipsoid's normal, and the pole is the Earth's axis in the frame of J2000.
      real(wp), dimension(block_size) :: radius, up_equatorial, up_polar, pole_x, pole_y
      real(wp) :: gradient(3, block_size)
      type(day_of_sky) :: last_day  !< kept from block to block; set its midnight before the first of several points
      integer :: count, any_flag
      logical :: between_ends       !< no time is before the first or after the last, as in a track
      logical :: any_refused        !< some point has a status, and stands in with harmless values
      integer :: spare(6)           !< makes the size an odd multiple of 16 bytes, for better_aligned
   end type point_block

contains

   !> Which block starts at a multiple of 32 bytes. In the other, half the AVX2 loads and stores span two cache lines.
   !> Fortran cannot ask for that alignment, and the stack gives only 16 bytes.
   pure integer function better_aligned(pair)
      type(point_block), intent(in), target :: pair(2)
      better_aligned = merge(1, 2, modulo(transfer(c_loc(pair(1)), 0_c_intptr_t), 32_c_intptr_t) == 0)
   end function better_aligned

end module atmo_block_m
