"""The angle of incidence on a fixed surface, in all its forms, and the tilts that make it least."""

from ..catalog.sun import alpha, delta, gamma_s, phi, southward, theta_z, upward, westward
from ..catalog.surface import at_noon, beta, facing_north, facing_south, gamma, gamma_rel, square_on, theta
from ..catalog.surface import surface_bearing as bearing
from ..catalog.time import omega
from ..core.variable import NOT_NEGATIVE, Kind
from ..core.writing import Eq, atan2, cos, deg, sin, sqrt, tan
from .proof import Topic
from .rules import Instance, Inversion, Sign
from .sun import azimuth_cosine, azimuth_sine, s_S, s_U, s_W, sun_southward, sun_upward, sun_westward

TOPIC = Topic("Incidence on a fixed surface")

p = TOPIC.proof(
    "incidence",
    "Angle of incidence from the dot product",
    "The cosine of the angle between two unit vectors is their dot product. Here they are the surface's normal and "
    "the direction of the sun, each resolved upwards, southwards and westwards.",
    "incidence_angle",
)
n_U = p.letter("normal_up", "", "n_U", "surface's normal: upward part")
n_S = p.letter("normal_south", "", "n_S", "surface's normal: southward part")
n_W = p.letter("normal_west", "", "n_W", "surface's normal: westward part")
sun = (
    p.recall("The sun's vector, upwards", sun_upward),
    p.recall("Southwards", sun_southward),
    p.recall("Westwards", sun_westward),
)
normal = (
    p.premise("The normal leans β from the vertical", Eq(n_U, cos(beta))),
    p.premise("Its horizontal part has length sin β and points γ west of south", Eq(n_S, sin(beta) * cos(gamma))),
    p.premise("Likewise", Eq(n_W, sin(beta) * sin(gamma))),
)
dot = p.premise("The dot product", Eq(cos(theta), s_S * n_S + s_W * n_W + s_U * n_U))
turn = cos(gamma_s) * cos(gamma) + sin(gamma_s) * sin(gamma)
p.step(
    "Put the six parts into {0} and collect terms",
    Eq(cos(theta), cos(alpha) * sin(beta) * turn + sin(alpha) * cos(beta)),
    *(dot, *sun, *normal),
)
p.conclude("The bracket is the cosine of a difference", "incidence", p.last)

p = TOPIC.proof(
    "incidence_relative",
    "Incidence from the surface–solar azimuth",
    "The two azimuths enter only through their difference.",
)
law, apart = p.cite("incidence"), p.cite("relative_azimuth")
p.step("Whole turns do not change a cosine", Eq(cos(gamma_rel), cos(gamma_s - gamma)), apart)
p.conclude("Put {0} into {1}", "incidence_relative", p.last, law)

p = TOPIC.proof(
    "incidence_five_term",
    "The five-term form",
    "Replace the sun's altitude and azimuth by the latitude, the declination and the hour angle.",
    "five_term",
)
opened = p.step(
    "Expand the cosine of the difference",
    Eq(
        cos(theta),
        sin(alpha) * cos(beta)
        + cos(alpha) * cos(gamma_s) * sin(beta) * cos(gamma)
        + cos(alpha) * sin(gamma_s) * sin(beta) * sin(gamma),
    ),
    "incidence",
)
parts = (
    p.cite("altitude"),
    p.recall("The southward part of the sun's vector", azimuth_cosine),
    p.recall("Its westward part", azimuth_sine),
)
p.step(
    "Put {1}, {2} and {3} into {0}",
    Eq(cos(theta), upward * cos(beta) + southward * sin(beta) * cos(gamma) + westward * sin(beta) * sin(gamma)),
    *(opened, *parts),
)
p.conclude("Multiply out", "incidence_five_term", p.last)

p = TOPIC.proof(
    "incidence_five_term_north",
    "The five-term form, with the azimuth from north",
    "A compass bearing is half a turn from an azimuth that runs from south. That reverses three of the five signs.",
    "five_term_north",
)
law, compass = p.cite("incidence_five_term"), p.cite("bearing_of_surface")
cosine = p.step("Half a turn reverses a cosine", Eq(cos(gamma), -cos(bearing)), compass)
sine = p.step("And a sine", Eq(sin(gamma), -sin(bearing)), compass)
p.conclude("Put {0} and {1} into {2}", "incidence_five_term_north", cosine, sine, law)

p = TOPIC.proof("incidence_horizontal", "Incidence on a horizontal surface", "A level surface's normal is vertical.")
level = p.assume("The surface is level", Eq(beta, deg(0)))
flat = p.step("Put {0} into {1}: the azimuths drop out", Eq(cos(theta), sin(alpha)), level, "incidence")
p.step("Use {1} in {0}", Eq(cos(theta), cos(theta_z)), flat, "zenith")
p.conclude(
    "Both angles lie from 0° to 180°, where no two share a cosine", "incidence_horizontal", p.last, by=Inversion()
)

p = TOPIC.proof("incidence_vertical", "Incidence on a wall", "On a wall only the horizontal part of the beam counts.")
upright = p.assume("The surface is vertical", Eq(beta, deg(90)))
p.conclude("Put {0} into {1}: sin β is 1 and cos β is 0", "incidence_vertical", upright, "incidence")

for side, facing, hemisphere, way, first, second in (
    (
        *("south", facing_south, "northern", "cos γ is 1"),
        sin(phi) * cos(beta) - cos(phi) * sin(beta),
        cos(phi) * cos(beta) + sin(phi) * sin(beta),
    ),
    (
        *("north", facing_north, "southern", "cos γ is −1"),
        sin(phi) * cos(beta) + cos(phi) * sin(beta),
        cos(phi) * cos(beta) - sin(phi) * sin(beta),
    ),
):
    p = TOPIC.proof(
        f"incidence_facing_{side}",
        f"Incidence on a surface facing {side}",
        f"This is the equator-facing form for the {hemisphere} hemisphere. The surface is parallel to level ground "
        f"that lies β further {side}, and sees the sun as that ground does.",
        *(["equator_facing", "incidence_equator_facing"] if side == "south" else []),
    )
    faces = p.assume(f"The surface faces {side}", facing)
    p.step(
        f"Put {{0}} into {{1}}: {way} and sin γ is 0. Collect terms",
        Eq(cos(theta), first * sin(delta) + second * cos(delta) * cos(omega)),
        *(faces, "incidence_five_term"),
    )
    p.conclude("The brackets are the addition formulas", f"incidence_facing_{side}", p.last)

for side, facing, level_at in (("south", facing_south, phi - beta), ("north", facing_north, phi + beta)):
    p = TOPIC.proof(
        f"incidence_noon_{side}",
        f"Incidence at noon, facing {side}",
        "At noon the sun and the normal both lie in the meridian's plane, and the angles simply add.",
    )
    faces, midday = p.assume(f"The surface faces {side}", facing), p.assume("It is solar noon", at_noon)
    p.step(
        "Put {0} into {1}: cos ω is 1",
        Eq(cos(theta), sin(level_at) * sin(delta) + cos(level_at) * cos(delta)),
        *(midday, p.cite(f"incidence_facing_{side}", faces)),
    )
    p.conclude("This is the cosine of a difference", f"incidence_noon_{side}", p.last)

for name, side, facing, miss, best in (
    ("noon_tilt", "south", facing_south, phi - delta - beta, phi - delta),
    ("noon_tilt_north", "north", facing_north, delta - phi - beta, delta - phi),
):
    p = TOPIC.proof(
        name,
        f"The noon tilt, facing {side}",
        f"Which tilt turns a surface square to the noon sun? If it comes out negative, the sun is not to the {side}, "
        "and the surface must face the other way.",
    )
    faces, midday = p.assume(f"The surface faces {side}", facing), p.assume("It is solar noon", at_noon)
    law = p.cite(f"incidence_noon_{side}", faces, midday)
    square = p.assume("The rays run along the normal", square_on)
    p.step("Put {0} into {1}", Eq(cos(miss), 1), square, law)
    p.step("The angle is less than a whole turn, so it is zero", Eq(beta, best), p.last, by=Inversion())

p = TOPIC.proof(
    "least_incidence_tilt",
    "The tilt of least incidence at any hour",
    "With its azimuth fixed, a surface can seldom face the sun. As the tilt changes, cos θ follows a single cosine "
    "wave, whose crest is the best tilt. A negative result means a tilt towards the opposite azimuth.",
    "least_incidence",
)
K = p.letter(
    "crest", "", "K", "length of the sun's vector in the plane in which the normal swings", domain=NOT_NEGATIVE
)
beta_m = p.letter("best_tilt", "deg", "β_m", "tilt of least incidence", kind=Kind.ANGLE)
theta_m = p.letter("least_incidence", "deg", "θ_m", "least angle of incidence", kind=Kind.ANGLE)
ahead = cos(alpha) * cos(gamma_s - gamma)
law = p.cite("incidence")
length = p.define("Take the factors of sin β and cos β as a vector, of length", Eq(K, sqrt(ahead**2 + sin(alpha) ** 2)))
lean = p.define("And of direction", Eq(beta_m, atan2(ahead, sin(alpha))))
p.step("So the factor of sin β follows", Eq(ahead, K * sin(beta_m)), length, lean)
p.step("And that of cos β", Eq(sin(alpha), K * cos(beta_m)), length, lean)
wave = p.step("So {0} becomes the cosine of a difference", Eq(cos(theta), K * cos(beta - beta_m)), law, length, lean)
p.step("No cosine exceeds 1", cos(theta) <= K, wave, by=Sign())
p.result(
    "The bound is reached in {0} when the tilt is β_m",
    Eq(cos(theta_m), K),
    wave,
    by=Instance([(beta, beta_m), (theta, theta_m)]),
)
p.step("That tilt is the direction {0}", Eq(tan(beta_m), cos(gamma_s - gamma) / tan(alpha)), lean)
