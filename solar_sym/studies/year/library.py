"""The catalog as a year of weather uses it, with the variables of the annual totals."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from ...catalog import collector, irradiance, sky
from ...core import tree
from ...core.equation import Law
from ...core.library import Library
from ...core.units import dimension
from ...core.variable import NOT_NEGATIVE, Role, Variable
from ...core.writing import Eq, Term, maximum, quantity
from ...reading.names import catalog_name

HEAT = Variable("delivered_heat", "W", "Q_d", "heat delivered", domain=NOT_NEGATIVE, role=Role.INSTANT)


def _irradiation(name: str, glyph: str, description: str) -> Variable:
    return Variable(f"annual_{name}", "kWh/m^2", glyph, f"annual {description}")


# Each total, by the variable that it sums over time.
TOTALS = {
    irradiance.G_T.name: _irradiation("tilted", "H_T", "irradiation on the surface"),
    irradiance.G_Tb.name: _irradiation("tilted_beam", "H_T,b", "beam irradiation on the surface"),
    irradiance.G_Td.name: _irradiation("tilted_diffuse", "H_T,d", "sky diffuse irradiation on the surface"),
    irradiance.G_Tr.name: _irradiation("tilted_reflected", "H_T,r", "ground-reflected irradiation on the surface"),
    irradiance.G.name: _irradiation("horizontal", "H", "irradiation on the horizontal"),
}
ANNUAL_HEAT = Variable("annual_heat", "kWh", "Q_yr", "annual heat", aliases=("annual_useful_heat",))
_ENERGY_OF = {"W": "kWh", "W/m^2": "kWh/m^2"}

# A file's three irradiances are measured separately. They never close exactly, and the diffuse may exceed the global.
_NOT_OF_MEASUREMENTS = ("global_horizontal", "diffuse_fraction")


def total_of(variable: Variable) -> Variable | None:
    """The annual energy of a user's own variable, if it is a power or an irradiance."""
    for power, energy in _ENERGY_OF.items():
        if dimension(variable.listed_unit) == dimension(power):
            return Variable(f"annual_{variable.name}", energy, f"ΣE_{variable.name}", f"annual sum of {variable.name}")
    return None


@lru_cache(maxsize=32)
def year_library(library: Library, own_totals: Iterable[str] = ()) -> Library:
    modulation = library[catalog_name(library, sky.f.name)]
    measured = replace(
        library,
        variables={**library.variables, modulation.name: replace(modulation, domain=NOT_NEGATIVE)},
        equations=tuple(equation for equation in library.equations if equation.name not in _NOT_OF_MEASUREMENTS),
    )
    useful = Term(tree.symbol(catalog_name(library, collector.Q_u.name)))
    pump = Law(
        "Heat delivered, with no flow at a net loss", Eq(HEAT, maximum(useful, quantity(0, "W"))), name=HEAT.name
    )
    own = [total for name in own_totals if (total := total_of(library[name]))]
    return measured.extended([HEAT, ANNUAL_HEAT, *TOTALS.values(), *own], [pump])
