"""Named constants: CODATA's, by pint's names, and round textbook figures for the sun and the earth."""

from ..core.writing import quantity
from . import physics

CONSTANTS = {
    "speed_of_light": physics.c_0,
    "planck_constant": physics.h,
    "boltzmann_constant": physics.k_B,
    "stefan_boltzmann_constant": physics.sigma,
    "wien_constant": physics.b,
    "sun_earth_distance": quantity(1.496e11, "m"),
    "sun_diameter": quantity(1.392e9, "m"),
    "sun_light_time": quantity(499, "s"),
    "sun_volume": quantity(1.41e27, "m^3"),
    "sun_mass": quantity(1.99e30, "kg"),
    "sun_density": quantity(1410, "kg/m^3"),
    "sun_gravity": quantity(274, "m/s^2"),
    "sun_surface_temperature": quantity(5800, "K"),
    "sun_core_temperature": quantity(1.5e7, "K"),
    "sun_core_density": quantity(1e5, "kg/m^3"),
    "sun_radiant_power": quantity(3.8e26, "W"),
    "earth_intercepted_power": quantity(1.7e17, "W"),
    "earth_diameter": quantity(1.2756e7, "m"),
    "earth_orbital_period": quantity(365.25, "day"),
    "earth_solar_day": quantity(24, "h"),
    "earth_mass": quantity(5.97e24, "kg"),
    "earth_density": quantity(5520, "kg/m^3"),
    "earth_gravity": quantity(9.81, "m/s^2"),
    "earth_surface_temperature": quantity(293, "K"),
}
