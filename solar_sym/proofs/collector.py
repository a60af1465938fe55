"""Collectors: efficiency from the energy balance, stagnation, test points and the heat removal factor."""

from ..catalog import LIBRARY
from ..catalog.absorber import F_prime
from ..catalog.collector import (
    CR,
    F_R,
    A,
    A_r,
    I,
    Q_u,
    R_th,
    T_a,
    T_c,
    T_i,
    T_o,
    T_stag,
    U,
    a_2,
    c_p,
    eta,
    eta_0,
    intercept,
    m_dot,
    slope,
    tau,
)
from ..catalog.irradiance import absorptance
from ..core.variable import Kind
from ..core.writing import Eq, exp
from .proof import Topic
from .rules import InitialValue, Instance, rate

TOPIC = Topic("Collectors")
excess = T_c - T_a
first_law = Eq(Q_u, tau * absorptance * A * I - excess / R_th)

p = TOPIC.proof(
    "flat_plate",
    "Efficiency from the energy balance",
    "In a steady state a flat plate delivers what it absorbs, less what leaks to the air.",
    "efficiency",
    "energy_balance",
)
balance = p.premise("The light passes the cover and is absorbed; heat leaks through a resistance", first_law)
balance = p.step(
    "Write {0} with {1} and {2}",
    Eq(Q_u, eta_0 * A * I - U * A * excess),
    *(balance, "optical_efficiency", "loss_coefficient"),
)
p.conclude("Equate {0} and {1}, and divide by the power that falls on the plate", "flat_plate", balance, "useful_heat")

p = TOPIC.proof(
    "concentrator",
    "Efficiency of a concentrator",
    "Light is gathered over the whole aperture, but heat leaks only from the small receiver.",
)
balance = p.premise("The receiver absorbs what the optics pass on, and leaks heat through a resistance", first_law)
balance = p.step(
    "Write {0} with {1} and {2}",
    Eq(Q_u, eta_0 * A * I - U * A_r * excess),
    *(balance, "optical_efficiency", "receiver_loss_coefficient"),
)
divided = p.step(
    "Equate {0} and {1}, and divide by the power that falls on the aperture",
    Eq(eta, eta_0 - U * excess * A_r / (I * A)),
    *(balance, "useful_heat"),
)
p.conclude("Put {1} into {0}: concentration divides the loss", "concentrator", divided, "concentration_ratio")

for name, law, what, loss in (
    ("stagnation", "flat_plate", "a flat plate", U * (T_stag - T_a) / I),
    ("concentrator_stagnation", "concentrator", "a concentrator", U * (T_stag - T_a) / (I * CR)),
):
    p = TOPIC.proof(
        name,
        f"Stagnation of {what}",
        "When no heat is drawn off, the collector warms until it loses all that it absorbs.",
        *(["stagnation_temperature"] if name == "stagnation" else []),
    )
    p.step("At stagnation the efficiency is zero", Eq(eta_0, loss), law, by=Instance([(eta, 0), (T_c, T_stag)]))
    p.conclude("Solve for the temperature", name, p.last)

for name, title, law, line in (
    ("flat_plate_balance", "a flat plate", "flat_plate", eta_0 - U * excess / I),
    ("inlet_balance", "a flat plate, at inlet temperature", "inlet_line", intercept - slope * (T_i - T_a) / I),
    ("concentrator_balance", "a concentrator", "concentrator", eta_0 - U * excess / (I * CR)),
    ("iso_balance", "a collector on its test curve", "iso_9806", eta_0 - U * excess / I - a_2 * excess**2 / I),
):
    p = TOPIC.proof(
        name,
        f"Useful heat of {title}",
        "An efficiency has no value without sun. Multiplied out, the same equation gives the loss at night too.",
    )
    heat = p.step("Put {1} into {0}", Eq(Q_u, line * A * I), "useful_heat", law)
    if law == "concentrator":
        p.conclude("Multiply out {0}, and use {1}", name, heat, "concentration_ratio")
    else:
        p.conclude("Take the irradiance into the bracket", name, heat)

p = TOPIC.proof(
    "flat_plate_inlet",
    "Efficiency with the heat removal factor",
    "A test measures the inlet temperature, not the plate's. One factor then scales the gain and the loss alike.",
)
p.step(
    "Put {1} and {2} into {0}",
    Eq(eta, F_R * eta_0 - F_R * U * (T_i - T_a) / I),
    *("inlet_line", "inlet_intercept", "inlet_slope"),
)
p.conclude("Take out the common factor", "flat_plate_inlet", p.last)

p = TOPIC.proof(
    "heat_removal_balance",
    "Useful heat with the heat removal factor",
    "The Hottel–Whillier–Bliss equation: the gain and the loss at inlet temperature, both scaled by one factor.",
)
p.step("Put {1} into {0}", Eq(Q_u, F_R * (eta_0 - U * (T_i - T_a) / I) * A * I), "useful_heat", "flat_plate_inlet")
p.conclude("Take the irradiance into the bracket", "heat_removal_balance", p.last)

p = TOPIC.proof(
    "two_test_points",
    "Loss coefficient and optical efficiency from two test points",
    "Against the reduced temperature, efficiency is a straight line. Two points fix its slope and its intercept.",
    "two_points",
)
straight = p.cite("flat_plate")
xs, etas, lines = [], [], []
for point, ordinal in ((1, "first"), (2, "second")):
    at = [(variable, LIBRARY[f"{variable.name}_{point}"]) for variable in (eta, T_c, T_a, I)]
    eta_k, plate, air, light = (copy for _, copy in at)
    x = p.letter(f"reduced_temperature_at_{point}", "K*m^2/W", f"x_{point}", f"reduced temperature at point {point}")
    named = p.define(f"The reduced temperature at the {ordinal} point", Eq(x, (plate - air) / light))
    lines.append(p.step("There {0} reads", Eq(eta_k, eta_0 - U * x), straight, named, by=Instance(at)))
    xs.append(x)
    etas.append(eta_k)
(x_1, x_2), (eta_1, eta_2) = xs, etas
p.step("Take {1} from {0}: the intercept cancels", Eq(eta_1 - eta_2, U * (x_2 - x_1)), *lines)
steepness = p.result(
    "Divide, which needs two different reduced temperatures", Eq(U, (eta_1 - eta_2) / (x_2 - x_1)), p.last
)
p.step("Put {0} into {1} and solve", Eq(eta_0, (eta_1 * x_2 - eta_2 * x_1) / (x_2 - x_1)), steepness, lines[0])

p = TOPIC.proof(
    "heat_removal_factor",
    "The heat removal factor",
    "The fluid warms on its way, so the plate loses more than it would at the inlet temperature. "
    "Follow the fluid from inlet to outlet, with the loss coefficient and the efficiency factor the same all along.",
    "fr",
)
T_f = p.letter("fluid_temperature", "degC", "T_f", "temperature of the fluid on its way", kind=Kind.TEMPERATURE)
a = p.letter("area_passed", "m^2", "a", "collector area that the fluid has passed")
T_e = p.letter("limit_temperature", "degC", "T_e", "temperature at which the gain ends", kind=Kind.TEMPERATURE)
capacity = m_dot * c_p
strip = p.premise(
    "Each strip gives the fluid F′ times what it would gain if it were all at the fluid's temperature",
    Eq(capacity * rate(T_f, a), F_prime * (eta_0 * I - U * (T_f - T_a))),
)
limit = p.define("The gain would end at the temperature", Eq(T_e, T_a + eta_0 * I / U))
p.step("Write {0} with {1}", Eq(rate(T_f, a), (U * F_prime / capacity) * (T_e - T_f)), strip, limit)
p.step(
    "Separate the variables and integrate from the inlet, where the fluid is at T_i",
    Eq(T_f, T_e - (T_e - T_i) * exp(-(a * U * F_prime / capacity))),
    p.last,
    by=InitialValue(T_i),
)
reached = 1 - exp(-(A * U * F_prime / capacity))
rise = p.step(
    "At the outlet the fluid has passed the whole area",
    Eq(T_o - T_i, (T_e - T_i) * reached),
    p.last,
    by=Instance([(T_f, T_o), (a, A)]),
)
carried = p.step("Put {0} into {1}", Eq(Q_u, capacity * (T_e - T_i) * reached), rise, "fluid_heat")
rated = p.step(
    "Put {1} into {0}, and write the result with {2}",
    Eq(Q_u, F_R * A * U * (T_e - T_i)),
    *("useful_heat", "flat_plate_inlet", limit),
)
gains = p.assume("The collector gains heat", T_e > T_i)
p.conclude("Equate {0} and {1}, and divide", "heat_removal_factor", carried, rated, gains)
