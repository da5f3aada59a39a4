"""A decay of 25 years, against direct integration of the same forces."""

from datetime import datetime

from scipy.optimize import brentq

from pyatmo import decay
from tools.common import best_seconds, print_table, require
from tools.direct_integration import integrate, state_at_perigee

EPOCH, YEARS, DIRECT_DAYS = datetime(1960, 1, 1), 25, 30


def main() -> None:
    state = state_at_perigee(600, 600, 98)
    orbit = decay.orbit_from_state(EPOCH, state[:3], state[3:])
    coefficient = brentq(lambda value: decay.propagate(orbit, value).lifetime_days - YEARS * 365.25, 0.005, 0.2)
    averaged = best_seconds(lambda: decay.propagate(orbit, coefficient))
    # The whole of it would take many minutes. Its cost is nearly the same for each revolution.
    part = best_seconds(lambda: integrate(EPOCH, state, coefficient, DIRECT_DAYS), 1)
    whole = part * YEARS * 365.25 / DIRECT_DAYS
    rows = [
        [f"`decay.propagate`, {YEARS} years", f"{averaged:.3f}", "1"],
        [f"direct integration, the first {DIRECT_DAYS} days", f"{part:.2f}", f"{part / averaged:.0f}"],
        [f"that, scaled to {YEARS} years", f"{whole:.0f}", f"{whole / averaged:.0f}"],
    ]
    print_table("Decay from 600 km", ["", "seconds", "ratio"], rows)
    require({"25 years take under 0.1 s": averaged < 0.1, "it is 100 times faster": whole > 100 * averaged})


if __name__ == "__main__":
    main()
