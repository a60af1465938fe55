"""Solar geometry by vectors and plain arithmetic, as an outside check on the solver."""

from math import acos, asin, atan2, cos, degrees, radians, sin


def cooper(day):
    return 23.45 * sin(radians(360 * (284 + day) / 365))


def equation_of_time(day):
    b = radians(360 * (day - 81) / 365)
    return 9.87 * sin(2 * b) - 7.53 * cos(b) - 1.5 * sin(b)


def sun(latitude, declination, hour_angle):
    """(south, west, up), by turning the sun's direction from the earth's frame into the site's."""
    lat, dec, hour = map(radians, (latitude, declination, hour_angle))
    meridian, west, pole = cos(dec) * cos(hour), cos(dec) * sin(hour), sin(dec)
    return meridian * sin(lat) - pole * cos(lat), west, meridian * cos(lat) + pole * sin(lat)


def altitude(*place):
    return degrees(asin(sun(*place)[2]))


def azimuth(*place):
    south, west, _ = sun(*place)
    return degrees(atan2(west, south))


def cos_incidence(place, tilt, facing):
    normal = sin(radians(tilt)) * cos(radians(facing)), sin(radians(tilt)) * sin(radians(facing)), cos(radians(tilt))
    return sum(a * b for a, b in zip(sun(*place), normal, strict=True))


def incidence(place, tilt, facing):
    return degrees(acos(cos_incidence(place, tilt, facing)))
