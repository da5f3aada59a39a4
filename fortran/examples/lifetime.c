/* The lifetime of a tumbling 3U CubeSat from 400 km. Run it in a folder that holds SW-All.txt. */
#include <atmo.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void check(int status)
{
    if (status != ATMO_OK) {
        fprintf(stderr, "%s\n", atmo_status_text(status));
        exit(EXIT_FAILURE);
    }
}

int main(void)
{
    const int horizon_days = 3650;
    const double mass_kg = 4, gas_k = 1000, wall_k = 300;
    const atmo_part body = {.shape = ATMO_SHAPE_BOX, .sizes = {0.1, 0.1, 0.34}};
    const atmo_orbit orbit = {.mjd = atmo_mjd(2024, 5, 11, 0, 0, 0), .semi_major_axis_km = 6778, .inclination_deg = 51.6};
    atmo_weather *weather;
    double speed_ratio, drag_area_m2, reentry_mjd;
    int flags;

    check(atmo_speed_ratio(7.6, gas_k, 16, &speed_ratio));
    check(atmo_parts_drag(1, &body, speed_ratio, wall_k / gas_k, 1, NULL, &drag_area_m2, NULL));
    check(atmo_read_weather("SW-All.txt", 1, &weather, NULL));
    check(atmo_extend_weather(weather, horizon_days, ATMO_FORECAST_REGRESSION, ATMO_SCENARIO_NOMINAL, ATMO_LEVEL_MEDIUM));
    check(atmo_propagate(weather, NULL, &orbit, drag_area_m2 / mass_kg, horizon_days, 120, &reentry_mjd, NULL, &flags));
    atmo_free_weather(weather);

    if (isnan(reentry_mjd))
        printf("Still in orbit after %d days\n", horizon_days);
    else
        printf("Re-entry after %.1f days%s\n", reentry_mjd - orbit.mjd,
               flags & ATMO_FLAG_PREDICTED ? ", on predicted weather" : "");
    return 0;
}
