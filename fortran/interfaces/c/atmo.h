/* Upper-atmosphere density by GOST R 25645.166-2004, with space weather, forecasts, drag, decay and precession.
 *
 * - A function that returns int returns a status: ATMO_OK, or the reason why its results are NaN. The exception
 *   is ATMO_FIRST_ORDER_INVALID, which comes with the values of the first-order form wherever those exist.
 * - A pointer marked "or NULL" may be NULL. Any other NULL gives ATMO_BAD_VALUE, and no result is written.
 * - Results must not overlap arguments. No function keeps a pointer that it was given.
 * - Threads may share a weather or a mesh, so long as none of them extends or frees it.
 * - mjd is a modified Julian date in UTC. Latitude is geodetic, longitude east, height above the ellipsoid.
 * - Later releases add functions, constants, terms and members at the end of atmo_options and
 *   atmo_decay_options. Nothing else changes.
 */
#ifndef ATMO_H
#define ATMO_H

#include <float.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release of this header, and that of the library which is linked, as major.minor.patch. */
#define ATMO_VERSION "0.2.0"
const char *atmo_version(void);

enum {
    ATMO_OK = 0,
    ATMO_BAD_SIZE = 1,
    ATMO_BAD_OPTION = 2,
    ATMO_BAD_TIME = 3,
    ATMO_BAD_LATITUDE = 4,
    ATMO_BAD_ANGLE = 5,
    ATMO_TOO_LOW = 6,
    ATMO_TOO_HIGH = 7,
    ATMO_BAD_FLUX = 8,
    ATMO_BAD_KP = 9,
    ATMO_NO_WEATHER = 10,
    ATMO_WEATHER_GAP = 11,
    ATMO_CANNOT_READ = 12,
    ATMO_BAD_FORMAT = 13,
    ATMO_SINGULAR = 14,
    ATMO_SHORT_HISTORY = 15,
    ATMO_BAD_LEAD = 16,
    ATMO_FIRST_ORDER_INVALID = 17,
    ATMO_BAD_FLOW = 18,
    ATMO_BAD_SHAPE = 19,
    ATMO_BAD_ORBIT = 20,
    ATMO_BAD_BALLISTIC = 21,
    ATMO_NOT_CONVERGED = 22,
    ATMO_BAD_VALUE = 23,
    ATMO_NO_MEMORY = 24,
    ATMO_IMPLAUSIBLE = 25
};

/* Bits that say how far a value can be trusted. */
enum {
    ATMO_FLAG_PREDICTED = 1,   /* an index is a prediction */
    ATMO_FLAG_FILLED = 2,      /* an index was interpolated across a gap */
    ATMO_FLAG_SCREENED = 4,    /* a radio burst was replaced by the 5-day median */
    ATMO_FLAG_ASSUMED_KP = 8,  /* there is no Kp, so the long-term mean stands in */
    ATMO_FLAG_LONG_RANGE = 16, /* the flux is a monthly prediction or a mean cycle */
    ATMO_FLAG_DAILY_KP = 32,   /* the 3-hour Kp values are copies of a daily one */
    ATMO_FLAG_NEGATIVE = 64,   /* formula 1 is negative here */
    ATMO_FLAG_ABOVE = 128,     /* above 1500 km, where zero was asked for */
    ATMO_FLAG_IMPLAUSIBLE = 256, /* a flux, longitude or Cd A / m that no real one reaches */
    ATMO_FLAG_CORRECTED = 512,   /* a correction applies, at full or fading strength */
    ATMO_FLAG_FAR_HEIGHT = 1024  /* it does so over 100 km from the heights that made it */
};

/* What any status means. The text is constant: do not free it. */
const char *atmo_status_text(int status);

/* ---- Time ---- */

/* NaN if there is no such time. */
double atmo_mjd(int year, int month, int day, int hour, int minute, double second);

/* Greenwich mean sidereal time in radians: the angle from inertial axes of date to Earth-fixed ones. */
double atmo_sidereal_time(double mjd);

/* The Sun's apparent right ascension and declination of date. */
int atmo_sun(double mjd, double *ra_rad, double *dec_rad);

/* ---- Space weather and forecasts ---- */

typedef struct atmo_weather atmo_weather;

enum { ATMO_KP_DAILY = 1, ATMO_KP_THREE_HOUR = 2 };
enum { ATMO_FORECAST_REGRESSION = 1, ATMO_FORECAST_RD85 = 2 };
enum { ATMO_LEVEL_LOW = 1, ATMO_LEVEL_MEDIUM = 2, ATMO_LEVEL_HIGH = 3 }; /* only ATMO_FORECAST_RD85 heeds it */
enum { ATMO_SCENARIO_LOW = 1, ATMO_SCENARIO_NOMINAL = 2, ATMO_SCENARIO_HIGH = 3 };

/* The record that is compiled into the library, from 1957 to the end of its predictions. It needs no file.
 * Radio bursts are screened, as in Python. After an error *weather is NULL. */
int atmo_bundled_weather(atmo_weather **weather);

/* Loads CelesTrak's SW-All.txt or SW-Last5Years.txt, or the SpaceWeather file of STK or GMAT.
 * After an error *weather is NULL.
 * screen_bursts: 1 to replace radio bursts by the 5-day median, as Python and Fortran do by default; 0 to keep them.
 * line, or NULL: the line at fault, from 1; 0 if no one line is. */
int atmo_read_weather(const char *path, int screen_bursts, atmo_weather **weather, int *line);

/* From observed indices: f107[days] and kp[days][kp_per_day], where kp_per_day is 1 or 8. NaN marks a missing value. */
int atmo_weather_from_arrays(int first_day_mjd, size_t days, const double *f107, const double *kp, int kp_per_day,
                             int screen_bursts, atmo_weather **weather);

/* Continues the weather to `days` past its last observed day. After an error it is as it was.
 * Predictions that end in over four level years hold no next solar cycle, and give way to the mean cycle. */
int atmo_extend_weather(atmo_weather *weather, int days, int method, int scenario, int level);

/* weather, or NULL. */
void atmo_free_weather(atmo_weather *weather);

/* The indices that density uses at a time, delayed and interpolated. weather, or NULL. flags, or NULL. */
int atmo_indices(const atmo_weather *weather, int kp_mode, double mjd, double *f107, double *f81, double *kp,
                 int *flags);

/* The first and last missing days that explain ATMO_WEATHER_GAP at a time. *found is 0 if there are none.
 * weather, or NULL. */
int atmo_find_gap(const atmo_weather *weather, double mjd, int *first_mjd, int *last_mjd, int *found);

/* By linear interpolation in table A.1. NaN for an Ap outside 0 to 400, or a Kp outside 0 to 9. */
double atmo_kp_from_ap(double ap);
double atmo_ap_from_kp(double kp);

/* From history[n], at least 91 daily values, oldest first: mean[days] and sigma[days], for 1 to 90 days.
 * ATMO_IMPLAUSIBLE comes with a forecast, but one that rests on a flux which no real one reaches. */
int atmo_forecast_f107(size_t n, const double *history_sfu, int method, size_t days, double *mean_sfu,
                       double *sigma_sfu);
int atmo_forecast_kp(size_t n, const double *history, int method, int level, size_t days, double *mean, double *sigma);

/* ---- Density, in kg/m3 ----
 * In every function from here on that takes them:
 *   weather, or NULL, which covers no time: enough if the options give all three indices;
 *   options, or NULL for the defaults;
 *   flags, or NULL. */

enum { ATMO_FRAME_TEME = 1, ATMO_FRAME_J2000 = 2 /* also EME2000, GCRF and ICRF */ };
enum { ATMO_MODEL_GOST = 1, ATMO_MODEL_GOST_PRINTED = 2, ATMO_MODEL_CALIBRATED = 3 };

typedef struct atmo_coefficients atmo_coefficients;

/* Loads the file that `pyatmo tables coefficients --csv` writes, whole or with only the changed rows.
 * model: ATMO_MODEL_GOST or ATMO_MODEL_GOST_PRINTED, which supplies the cells that the file leaves out.
 * After an error *coefficients is NULL. line, or NULL: the line at fault, from 1; 0 if no one line is.
 * message[message_size], or NULL: what is wrong, and in which cell. It is cut to fit; 256 bytes hold any. */
int atmo_read_coefficients(const char *path, int model, atmo_coefficients **coefficients, int *line, char *message,
                           size_t message_size);

/* coefficients, or NULL. */
void atmo_free_coefficients(atmo_coefficients *coefficients);

/* A smooth factor in time on one model's density. It fades to 1 outside its data. Threads may share it. */
typedef struct atmo_correction atmo_correction;

/* Loads the file that `pyatmo correction` writes. After an error *correction is NULL.
 * line, or NULL, and message[message_size], or NULL: as for atmo_read_coefficients. */
int atmo_read_correction(const char *path, atmo_correction **correction, int *line, char *message, size_t message_size);

/* From n ratios of the true density to a model's, from 0.01 to 100, in any order, with the height of each.
 * Those nearest to the same multiple of 3 hours are joined in their geometric mean. One with a NaN is left out. */
int atmo_correction_from_arrays(int model, int kp_mode, size_t n, const double *mjd, const double *factor,
                                const double *alt_km, atmo_correction **correction);

/* The model and the Kp mode that the options must have to take this correction. */
int atmo_correction_model(const atmo_correction *correction, int *model, int *kp_mode);

/* correction, or NULL. */
void atmo_free_correction(atmo_correction *correction);

/* Start from `atmo_options options = ATMO_DEFAULT_OPTIONS;` and set what differs. */
typedef struct atmo_options {
    size_t size; /* tells the library which members the caller knows of: leave it */
    int model;
    int kp_mode;
    int zero_above;       /* not 0: zero above 1500 km, in place of an error */
    double f107, f81, kp; /* each that is set overrides the weather's, with no delay */
    const atmo_coefficients *coefficients; /* or NULL: in place of the standard's, with either of its models */
    const atmo_correction *correction;     /* or NULL: it multiplies the model, which must be its own */
} atmo_options;

#define ATMO_NOT_GIVEN (-DBL_MAX)
#define ATMO_DEFAULT_OPTIONS \
    {sizeof(atmo_options), ATMO_MODEL_GOST, ATMO_KP_DAILY, 0, ATMO_NOT_GIVEN, ATMO_NOT_GIVEN, ATMO_NOT_GIVEN, \
     NULL, NULL}

/* At a geodetic place. */
int atmo_density(const atmo_weather *weather, const atmo_options *options, double mjd, double lat_deg, double lon_deg,
                 double alt_km, double *density, int *flags);

/* At an Earth-fixed position. gradient, or NULL: in kg/m3 per km along the same axes. */
int atmo_density_ecef(const atmo_weather *weather, const atmo_options *options, double mjd, const double position_km[3],
                      double *density, double gradient[3], int *flags);

/* At a position in ATMO_FRAME_TEME or ATMO_FRAME_J2000. gradient, or NULL: along the axes of that frame. */
int atmo_density_inertial(const atmo_weather *weather, const atmo_options *options, int frame, double mjd,
                          const double position_km[3], double *density, double gradient[3], int *flags);

/* The same for n points, and much faster for each. position_km and gradient are [n][3].
 * They return the status of the first point that has an error; the other points are computed. statuses, or NULL. */
int atmo_density_array(const atmo_weather *weather, const atmo_options *options, size_t n, const double *mjd,
                       const double *lat_deg, const double *lon_deg, const double *alt_km, double *density,
                       int *statuses, int *flags);
int atmo_density_ecef_array(const atmo_weather *weather, const atmo_options *options, size_t n, const double *mjd,
                            const double *position_km, double *density, double *gradient, int *statuses, int *flags);
int atmo_density_inertial_array(const atmo_weather *weather, const atmo_options *options, int frame, size_t n,
                                const double *mjd, const double *position_km, double *density, double *gradient,
                                int *statuses, int *flags);

/* Formula 1 is NIGHT_DENSITY * K0 * (1 + K1 + K2 + K3 + K4). The calibrated model leaves those and F0 NaN. */
enum {
    ATMO_TERM_DENSITY,
    ATMO_TERM_NIGHT_DENSITY,
    ATMO_TERM_K0,
    ATMO_TERM_K1,
    ATMO_TERM_K2,
    ATMO_TERM_K3,
    ATMO_TERM_K4,
    ATMO_TERM_F0,
    ATMO_TERM_F107,
    ATMO_TERM_F81,
    ATMO_TERM_KP,
    ATMO_TERM_CORRECTION, /* the calibrated model's fitted factor; 1 for the standard */
    ATMO_TERM_SIGMA,      /* its uncertainty in ln(density); NaN for the standard */
    ATMO_TERM_COUNT
};

/* Fills terms[count]: pass ATMO_TERM_COUNT. A term that the library does not know is NaN. */
int atmo_density_terms(const atmo_weather *weather, const atmo_options *options, double mjd, double lat_deg,
                       double lon_deg, double alt_km, size_t count, double *terms, int *flags);

/* Formula 1 from exactly the inputs that the standard names. It fills terms[count], as atmo_density_terms does.
 * position_km: Greenwich x, y, z. ut_s: seconds since midnight. sidereal_rad: sidereal time at that midnight.
 * day_of_year: 0.0 at the start of 1 January. f107, f81, kp: already delayed; those of the options are not used. */
int atmo_formula(const atmo_options *options, const double position_km[3], double alt_km, double ut_s,
                 double sidereal_rad, double sun_ra_rad, double sun_dec_rad, double day_of_year, double f107,
                 double f81, double kp, size_t count, double *terms, int *flags);

/* ---- Drag ---- */

enum {
    ATMO_SHAPE_SPHERE = 1,   /* sizes: diameter */
    ATMO_SHAPE_PLATE = 2,    /* sizes: the area of one side; axis: the normal */
    ATMO_SHAPE_BOX = 3,      /* sizes: the edges along x, y and z */
    ATMO_SHAPE_CYLINDER = 4, /* sizes: diameter, length; axis */
    ATMO_SHAPE_CONE = 5,     /* sizes: the base's diameter, length; axis: from the apex to the base */

    /* Open surfaces have gas on their outer side only, and a projected area only where that side faces the flow.
     * The axis of a curved one runs from its front to its rear. */
    ATMO_SHAPE_ONE_SIDED_PLATE = 6, /* sizes: area; axis: the normal, out of the body */
    ATMO_SHAPE_OPEN_CYLINDER = 7,   /* sizes: diameter, length; axis */
    ATMO_SHAPE_OPEN_CONE = 8,       /* sizes: rear diameter, length, front diameter (0 for an apex); axis */
    ATMO_SHAPE_SPHERICAL_ZONE = 9   /* sizes: diameter, then two rising angles from the front pole in degrees; axis */
};

/* In metres. What a shape does not name is not read. */
typedef struct atmo_part {
    int shape;
    double sizes[3];
    double axis[3];
} atmo_part;

typedef struct atmo_mesh atmo_mesh;

/* The speed through the gas over its most probable thermal speed. */
int atmo_speed_ratio(double speed_km_s, double temperature_k, double molar_mass_g_mol, double *speed_ratio);

/* The drag area Cd A of n parts that do not shade each other, or of a mesh, which does shade itself.
 * temperature_ratio: wall over gas. accommodation: of energy, 0 to 1; the standard's is 1.
 * flow_direction, or NULL for the mean over all directions. projected_area_m2, or NULL. */
int atmo_parts_drag(size_t n, const atmo_part *parts, double speed_ratio, double temperature_ratio,
                    double accommodation, const double flow_direction[3], double *drag_area_m2,
                    double *projected_area_m2);
int atmo_mesh_drag(const atmo_mesh *mesh, double speed_ratio, double temperature_ratio, double accommodation,
                   const double flow_direction[3], double *drag_area_m2, double *projected_area_m2);

/* From vertices_m[vertex_count][3] and faces[face_count][3], which count from 0. After an error *mesh is NULL. */
int atmo_make_mesh(size_t vertex_count, const double *vertices_m, size_t face_count, const int *faces,
                   atmo_mesh **mesh);

/* mesh, or NULL. */
void atmo_free_mesh(atmo_mesh *mesh);

/* In air that turns with the Earth. The vectors share any inertial frame whose z is the Earth's axis.
 * It has no flags: only atmo_drag_inertial tells of an implausible Cd A / m. */
int atmo_drag_acceleration(const double position_km[3], const double velocity_km_s[3], double density_kg_m3,
                           double cd_area_over_mass_m2_kg, double acceleration_km_s2[3]);

/* The same with the model's own density: all that a propagator needs. The three vectors are in `frame`. */
int atmo_drag_inertial(const atmo_weather *weather, const atmo_options *options, int frame, double mjd,
                       const double position_km[3], const double velocity_km_s[3], double cd_area_over_mass_m2_kg,
                       double acceleration_km_s2[3], int *flags);

/* ---- Decay ---- */

/* Mean elements, from the equator and equinox of date. */
typedef struct atmo_orbit {
    double mjd, semi_major_axis_km, eccentricity, inclination_deg, node_deg, perigee_deg;
} atmo_orbit;

/* From a true position and velocity in those axes. */
int atmo_orbit_from_state(double mjd, const double position_km[3], const double velocity_km_s[3], atmo_orbit *orbit);

/* Follows an orbit for `days`, or until its perigee falls to reentry_km (usually 120, at least 60).
 * At 120 or less, the apogee must be under 500 km too, or else the perigee under 70 km.
 * reentry_mjd: NaN if the orbit outlasts the days. last, or NULL: the orbit at the end. */
int atmo_propagate(const atmo_weather *weather, const atmo_options *options, const atmo_orbit *orbit,
                   double cd_area_over_mass_m2_kg, double days, double reentry_km, double *reentry_mjd,
                   atmo_orbit *last, int *flags);

/* What a body is from a time on, as when it begins to tumble or opens a sail. */
typedef struct atmo_body_change {
    double mjd, cd_area_over_mass_m2_kg;
    double cr_area_over_mass_m2_kg; /* as in atmo_decay_options */
} atmo_body_change;

/* Start from `atmo_decay_options settings = ATMO_DEFAULT_DECAY_OPTIONS;` and set what differs. */
typedef struct atmo_decay_options {
    size_t size; /* tells the library which members the caller knows of: leave it */
    double cr_area_over_mass_m2_kg; /* for sunlight: 0 turns it off, and ATMO_NOT_GIVEN is 1.3/2.2 of Cd A / m */
    size_t change_count;
    const atmo_body_change *changes; /* [change_count], in order of time, or NULL if there are none */
} atmo_decay_options;

#define ATMO_DEFAULT_DECAY_OPTIONS {sizeof(atmo_decay_options), ATMO_NOT_GIVEN, 0, NULL}

/* atmo_propagate with settings, or NULL for the defaults. */
int atmo_propagate_with(const atmo_weather *weather, const atmo_options *options, const atmo_decay_options *settings,
                        const atmo_orbit *orbit, double cd_area_over_mass_m2_kg, double days, double reentry_km,
                        double *reentry_mjd, atmo_orbit *last, int *flags);

/* Fits Cd A / m to n orbits of one object, in order of epoch.
 * residual_km[n], or NULL: observed minus fitted semi-major axis. outlier[n], or NULL: 1 for those left out. */
int atmo_fit_decay(const atmo_weather *weather, const atmo_options *options, size_t n, const atmo_orbit *orbits,
                   double *cd_area_over_mass_m2_kg, double *residual_km, int *outlier, int *flags);

/* Where a prediction's Cd A / m came from. */
enum { ATMO_ORIGIN_GIVEN = 1, ATMO_ORIGIN_DERIVATIVE = 2, ATMO_ORIGIN_HISTORY = 3 };

/* When an orbit comes down. A time that lies beyond the horizon is NaN. */
typedef struct atmo_prediction {
    double reentry_mjd, earliest_mjd, latest_mjd; /* the median, and the 90% window */
    double horizon_mjd;                           /* how far the orbit was followed */
    double cd_area_over_mass_m2_kg;
    double drag_sigma;          /* of ln(drag): the errors of that coefficient and of the density model */
    double percentile_mjd[101]; /* the times by which it is down with a chance of 0, 1, ... 100% */
    int origin;                 /* ATMO_ORIGIN_* */
    int first_set, last_set;    /* the orbits that the coefficient rests on, from 0; the last was followed */
    int flags;
} atmo_prediction;

/* The median time of re-entry and its window, from one orbit, or from n of one object in order of epoch.
 * cd_area_over_mass_m2_kg: NAN to fit it to the orbits, or else to take it from mean_motion_dot.
 * That uses the weather, and steady indices apply only after the epoch, unless the weather lacks the orbits' days.
 * mean_motion_dot: of the last orbit, in turns/day2 and halved, as a TLE prints it; NAN if unknown.
 * drag_sigma: from 0 to 2, or NAN for the usual one. days and reentry_km: as for atmo_propagate.
 * Returns ATMO_BAD_BALLISTIC if no coefficient is given and the orbits show no drag. */
int atmo_predict(const atmo_weather *weather, const atmo_options *options, size_t n, const atmo_orbit *orbits,
                 double cd_area_over_mass_m2_kg, double mean_motion_dot, double drag_sigma, double days,
                 double reentry_km, atmo_prediction *prediction);

/* atmo_predict with settings, or NULL for the defaults. The error of drag applies to all the body's changes. */
int atmo_predict_with(const atmo_weather *weather, const atmo_options *options, const atmo_decay_options *settings,
                      size_t n, const atmo_orbit *orbits, double cd_area_over_mass_m2_kg, double mean_motion_dot,
                      double drag_sigma, double days, double reentry_km, atmo_prediction *prediction);

/* The chance, from 0 to 1, that the orbit is down by then. Beyond the horizon it is NaN, unless it is 1. */
double atmo_probability_before(const atmo_prediction *prediction, double mjd);

/* ---- Precession of ecliptic elements and coordinates, between Besselian years ---- */

enum { ATMO_PRECESS_RIGOROUS = 0, ATMO_PRECESS_FIRST_ORDER = 1, ATMO_PRECESS_ANDOYER = 2 /* coordinates only */ };

int atmo_precess_elements(double node_deg, double inclination_deg, double perihelion_deg, double from_year,
                          double to_year, int method, double *new_node_deg, double *new_inclination_deg,
                          double *new_perihelion_deg);

/* The same with the longitude of perihelion, which is the node plus the argument. */
int atmo_precess_longitude_elements(double node_deg, double inclination_deg, double perihelion_longitude_deg,
                                    double from_year, double to_year, int method, double *new_node_deg,
                                    double *new_inclination_deg, double *new_perihelion_longitude_deg);

/* position_angle_deg, or NULL: what to add to a position angle. */
int atmo_precess_coordinates(double lon_deg, double lat_deg, double from_year, double to_year, int method,
                             double *new_lon_deg, double *new_lat_deg, double *position_angle_deg);

/* The longitude where the two ecliptics cross, the general precession, and the angle between them. */
int atmo_precession_angles(double from_year, double to_year, double *sigma_deg, double *p_deg, double *chi_deg);

#ifdef __cplusplus
}
#endif

#endif
