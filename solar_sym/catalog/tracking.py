"""Trackers: surfaces that turn to follow the sun."""

from ..core.equation import Identity, Law
from ..core.library import Slot
from ..core.writing import OTHERWISE, Eq, atan2, cases, cos, deg, sin, sqrt
from .sun import delta, gamma_s, theta_z
from .surface import beta, gamma, theta
from .time import omega

tracking_slot = Slot(
    "tracking",
    "Tracking",
    {
        "fixed": "a fixed surface",
        "two_axis": "always square to the sun",
        "east_west_axis": "turns about a horizontal east–west axis",
        "north_south_axis": "turns about a horizontal north–south axis",
    },
    default="fixed",
)

_two_axis = ("tracking", "two_axis")
two_axis_tilt = Law("Tilt of a two-axis tracker", Eq(beta, theta_z), model=_two_axis)
two_axis_azimuth = Law("Azimuth of a two-axis tracker", Eq(gamma, gamma_s), model=_two_axis, modulo=True)
two_axis_incidence = Identity("Incidence on a two-axis tracker", Eq(theta, deg(0)), model=_two_axis)

_east_west = ("tracking", "east_west_axis")
east_west_tilt = Law(
    "Tilt about an east–west axis", Eq(beta, atan2(sin(theta_z) * abs(cos(gamma_s)), cos(theta_z))), model=_east_west
)
east_west_azimuth = Law(
    "Azimuth about an east–west axis",
    Eq(gamma, cases((deg(0), cos(gamma_s) >= 0), (deg(180), OTHERWISE))),
    model=_east_west,
    modulo=True,
)
east_west_incidence = Identity(
    "Incidence with an east–west axis", Eq(cos(theta), sqrt(1 - cos(delta) ** 2 * sin(omega) ** 2)), model=_east_west
)

_north_south = ("tracking", "north_south_axis")
north_south_tilt = Law(
    "Tilt about a north–south axis",
    Eq(beta, atan2(sin(theta_z) * abs(sin(gamma_s)), cos(theta_z))),
    model=_north_south,
)
north_south_azimuth = Law(
    "Azimuth about a north–south axis",
    Eq(gamma, cases((deg(90), sin(gamma_s) >= 0), (deg(-90), OTHERWISE))),
    model=_north_south,
)
north_south_incidence = Identity(
    "Incidence with a north–south axis",
    Eq(cos(theta), sqrt(cos(theta_z) ** 2 + cos(delta) ** 2 * sin(omega) ** 2)),
    model=_north_south,
)
