"""The daily beam ratio of a monthly mean, for a surface that faces any way.

On a fixed surface cos θ = P + Q cos(ω ∓ ω_p) through the day. The day is symmetric, so take the peak ω_p to be after
noon. The surface is lit within ω_w of it, and once more from sunrise if that spell reaches round past midnight.
"""

from ..core.equation import Identity, Law
from ..core.variable import Role
from ..core.writing import OTHERWISE, Eq, atan2, cases, cos, deg, integral, maximum, minimum, sin, sqrt, zero
from .daily import FIXED, TRACKED, R_bd, half_day_of_sun, in_radians, sun_rises
from .kinds import Angle, Number
from .sun import delta, omega_s, phi
from .surface import beta, facing_north, facing_south, gamma, omega_s_surface, sunlit_cosine
from .time import omega

_HELPER = {"role": Role.STATE, "helper": True}
P = Number("incidence_mean", "P", "mean of cos θ over 24 hours", domain=(-1, 1), **_HELPER)
Q = Number("incidence_swing", "Q", "swing of cos θ over 24 hours", domain=(0, 1), **_HELPER)
omega_p = Angle("peak_hour_angle", "ω_p", "hour angle from noon to least incidence", domain=(0, 180), **_HELPER)
omega_w = Angle("facing_hour_angle", "ω_w", "half the spell with the sun in front", domain=(0, 180), **_HELPER)
u_1 = Angle("lit_start", "u_1", "start of the lit spell, from its peak", domain=(-180, 180), **_HELPER)
u_2 = Angle("lit_end", "u_2", "end of the lit spell, from its peak", domain=(-180, 180), **_HELPER)
u_3 = Angle("second_lit_start", "u_3", "start of a second lit spell, from its peak", domain=(0, 360), **_HELPER)
u_4 = Angle("second_lit_end", "u_4", "end of a second lit spell, from its peak", domain=(0, 360), **_HELPER)

_along, _across = cos(phi) * cos(beta) + sin(phi) * sin(beta) * cos(gamma), sin(beta) * sin(gamma)
_horizontal = half_day_of_sun(phi, omega_s)

incidence_mean = Law(
    "Mean of cos θ", Eq(P, sin(delta) * (sin(phi) * cos(beta) - cos(phi) * sin(beta) * cos(gamma))), model=FIXED
)
incidence_swing = Law("Swing of cos θ", Eq(Q, cos(delta) * sqrt(_along**2 + _across**2)), model=FIXED)
peak_hour_angle = Law("Hour of least incidence", Eq(omega_p, atan2(abs(_across), _along)), model=FIXED)
facing_hour_angle = Law(
    "Spell with the sun in front",
    Eq(cos(omega_w), cases((-1, P >= Q), (1, P <= -Q), (-(P / Q), OTHERWISE))),
    model=FIXED,
)
lit_end = Law("End of the lit spell", Eq(u_2, minimum(omega_w, omega_s - omega_p)), model=FIXED)
lit_start = Law("Start of the lit spell", Eq(u_1, minimum(maximum(-omega_w, -omega_s - omega_p), u_2)), model=FIXED)
second_lit_start = Law("Start of a second spell: sunrise", Eq(u_3, deg(360) - omega_s - omega_p), model=FIXED)
second_lit_end = Law("End of a second spell", Eq(u_4, maximum(omega_w, u_3)), model=FIXED)
daily_beam_ratio = Law(
    "Daily beam ratio",
    Eq(
        R_bd,
        (P * in_radians(u_2 - u_1 + u_4 - u_3) + Q * (sin(u_2) - sin(u_1) + sin(u_4) - sin(u_3))) / (2 * _horizontal),
    ),
    model=FIXED,
    guards=(sun_rises,),
    otherwise=zero(R_bd),
)

equator_facing = {
    f"daily_beam_ratio_facing_{side}": Identity(
        f"Daily beam ratio, facing {side}",
        Eq(R_bd, half_day_of_sun(level_at, omega_s_surface) / _horizontal),
        model=FIXED,
        when=(facing, hemisphere, beta <= deg(90)),
        guards=(sun_rises,),
        otherwise=zero(R_bd),
    )
    for side, facing, hemisphere, level_at in (
        ("south", facing_south, phi >= deg(0), phi - beta),
        ("north", facing_north, phi <= deg(0), phi + beta),
    )
}

daily_beam_ratio_tracked = Law(
    "Daily beam ratio of a tracker",
    Eq(R_bd, integral(sunlit_cosine, omega, -omega_s, omega_s) / (2 * _horizontal)),
    model=TRACKED,
    guards=(sun_rises,),
    otherwise=zero(R_bd),
)
