!> Prints the density at one asymmetric point by every entry, and checks statuses. Invalid operations must not occur.
program density_entries
   use, intrinsic :: ieee_arithmetic, only: ieee_is_nan, ieee_quiet_nan, ieee_value
   use, intrinsic :: ieee_exceptions, only: ieee_get_flag, ieee_set_flag, ieee_usual
   use, intrinsic :: iso_fortran_env, only: wp => real64
   use atmo, only: atmo_bad_latitude, atmo_bad_option, atmo_bad_size, atmo_density, atmo_density_ecef, &
                   atmo_density_terms, atmo_ecef_from_geodetic, atmo_formula, atmo_indices, atmo_mjd, &
                   atmo_model_calibrated, atmo_no_weather, atmo_ok, atmo_options, atmo_sidereal_time, atmo_sun, &
                   atmo_terms, atmo_too_high, atmo_weather, atmo_weather_from_arrays
   implicit none
   real(wp), parameter :: lat = 51.6_wp, lon = -37.2_wp, alt = 412.5_wp
   integer, parameter :: n = 300
   type(atmo_options), parameter :: steady = atmo_options(f107=160.0_wp, f81=140.0_wp, kp=4.0_wp)
   type(atmo_weather) :: empty, weather
   type(atmo_terms) :: terms
   real(wp) :: mjd, position(3), gradient(3), density, densities(n), ra, dec, f107, f81, kp
   real(wp) :: times(n), lats(n), lons(n), alts(n), positions(3, n), gradients(3, n)
   integer :: status, statuses(n), i, model
   logical :: raised(3)

   mjd = atmo_mjd(2024, 5, 11, 2, 30, 15.0_wp)
   position = atmo_ecef_from_geodetic(lat, lon, alt)
   call atmo_density(empty, mjd, lat, lon, alt, density, status, steady)
   print *, density
   call atmo_density_ecef(empty, mjd, position, density, status, steady, gradient=gradient)
   print *, density
   call atmo_density_terms(empty, mjd, lat, lon, alt, terms, status, steady)
   print *, terms%night_density*terms%k0*(1 + terms%k1 + terms%k2 + terms%k3 + terms%k4)
   call atmo_sun(mjd, ra, dec)
   call atmo_formula(position(1), position(2), position(3), alt, 9015.0_wp, atmo_sidereal_time(aint(mjd)), ra, dec, &
                     131 + 9015/86400.0_wp, 160.0_wp, 140.0_wp, 4.0_wp, terms, status)
   print *, terms%density

   call atmo_weather_from_arrays(int(mjd) - 100, spread(140.0_wp, 1, 120), spread(4.0_wp, 1, 120), weather, status)
   call atmo_indices(weather, mjd, f107, f81, kp, status)
   if (status /= atmo_ok .or. abs(f107 - 140) + abs(f81 - 140) + abs(kp - 4) > 0) error stop "steady indices changed"
   times = mjd
   lats = lat
   lons = lon
   alts = alt
   call atmo_density(weather, times, lats, lons, alts, densities, statuses, atmo_options(f107=160.0_wp))
   print *, densities([1, 129, n])

   lats(2) = 91
   alts(3) = 1501
   times(4) = mjd + 1000
   lons(5) = ieee_value(lon, ieee_quiet_nan)
   call atmo_density(weather, times, lats, lons, alts, densities, statuses)
   if (any(statuses(:6) /= [atmo_ok, atmo_bad_latitude, atmo_too_high, atmo_no_weather, atmo_ok, atmo_ok])) error stop 1
   if (.not. all(ieee_is_nan(densities(2:5))) .or. count(ieee_is_nan(densities)) /= 4) error stop 2
   call atmo_density(weather, times(2:), lats, lons, alts, densities, statuses)
   if (any(statuses /= atmo_bad_size)) error stop 3
   call atmo_density(weather, mjd, lat, lon, alt, density, status, atmo_options(model=9))
   if (status /= atmo_bad_option) error stop 4
   call atmo_density(empty, mjd, lat, lon, alt, density, status)
   if (status /= atmo_no_weather) error stop 5

   do i = 1, n
      times(i) = mjd + 0.05_wp*i
      positions(:, i) = atmo_ecef_from_geodetic(90 - 180*(i - 1.0_wp)/(n - 1), 7.0_wp*i, 5.1_wp*i)
   end do
   call ieee_set_flag(ieee_usual, .false.)
   do model = 1, atmo_model_calibrated
      call atmo_density_ecef(weather, times, positions, densities, statuses, atmo_options(model, zero_above=.true.), &
                             gradient=gradients)
      if (any(statuses /= atmo_ok) .or. any(sum(gradients*positions, 1) > 0)) error stop 6
   end do
   do i = 1, n
      times(i) = mjd + 0.002_wp*i
      lats(i) = 80*sin(0.1_wp*i)
      lons(i) = 7*i
      alts(i) = 700 + 500*sin(0.03_wp*i)
   end do
   do model = 1, atmo_model_calibrated
      call atmo_density(weather, times, lats, lons, alts, densities, statuses, atmo_options(model))
      do i = 1, n
         call atmo_density(weather, times(i), lats(i), lons(i), alts(i), density, status, atmo_options(model))
         if (status /= atmo_ok .or. abs(density - densities(i)) > 0) error stop "a point depends on its neighbours"
      end do
   end do
   call ieee_get_flag(ieee_usual, raised)
   if (any(raised)) error stop "valid input raised a floating-point exception"
end program density_entries
