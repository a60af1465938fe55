"""Made-up weather in each format, and what pvlib's SPA and transposition make of it."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

BUNDLED = Path(pvlib.__file__).parent / "data"
GREENSBORO, SAND_POINT, MIAMI = BUNDLED / "723170TYA.CSV", BUNDLED / "703165TY.csv", BUNDLED / "12839.tm2"
SOUTH = {"tilt": 35, "surface_azimuth": "south"}
# A wall that faces west shows an error in time most plainly.
WEST = {"tilt": 90, "surface_azimuth": "west"}


def sun_of(middles, latitude, longitude, minutes=60):
    """The sun in the middle of each interval's sunlit part, found by sampling. `middles` are zone-aware."""
    parts = 12
    offsets = ((np.arange(parts) + 0.5) / parts - 0.5) * minutes

    def position(shift):
        return pvlib.solarposition.get_solarposition(middles + pd.to_timedelta(shift, "min"), latitude, longitude)

    sun = position(0).reset_index(drop=True)
    near = np.flatnonzero(np.abs(sun["zenith"] - 90) < minutes / 7)
    middles = middles[near]
    up = np.array([position(offset)["zenith"] < 90 for offset in offsets])
    sun.iloc[near] = position((up * offsets[:, None]).sum(axis=0) / np.maximum(up.sum(axis=0), 1)).to_numpy()
    return sun


@cache
def _sky(start, days, minutes, latitude, longitude, zone, late):
    count = days * 1440 // minutes
    ends = pd.date_range(start, periods=count + 1, freq=f"{minutes}min")[1:]
    middles = (ends - pd.Timedelta(minutes=minutes / 2 - late, hours=zone)).tz_localize("UTC")
    sun = sun_of(middles, latitude, longitude, minutes)
    up = np.cos(np.radians(sun["zenith"].to_numpy())).clip(0)
    clear = np.random.default_rng(1).uniform(0.3, 1, count)
    dni, dhi = (900 * clear * up**0.3).round(), (200 * (1.3 - clear) * up**0.5).round()
    columns = {"ghi": (dni * up + dhi).round(), "dni": dni, "dhi": dhi, "temp_air": (5 + 15 * up).round(1)}
    frame = pd.DataFrame(columns | {"albedo": 0.3, "end": ends, "zenith": sun["zenith"], "azimuth": sun["azimuth"]})
    frame["day"] = middles.day_of_year
    frame.attrs = {"latitude": latitude, "longitude": longitude, "zone": zone, "minutes": minutes}
    return frame


def sky(start="2021-06-19", days=4, minutes=60, latitude=47.5, longitude=11.0, zone=1, late=0.0):
    """Readings that close exactly, by the end of their interval. The sun is `late` minutes after the middle."""
    return _sky(start, days, minutes, latitude, longitude, zone, late).copy()


def on_surface(frame, tilt, bearing, model="isotropic", albedo=0.2):
    """pvlib's irradiance on a surface, in W/m² for each row."""
    up = frame["zenith"] < 90
    parts = pvlib.irradiance.get_total_irradiance(
        *(tilt, bearing, frame["zenith"], frame["azimuth"], frame["dni"] * up, frame["ghi"], frame["dhi"]),
        dni_extra=pvlib.irradiance.get_extra_radiation(frame["day"], 1367, "asce"),
        albedo=albedo,
        model=model,
    )
    return parts["poa_global"].fillna(0).to_numpy()


def kwh(frame, watts):
    return float(np.sum(watts)) * frame.attrs["minutes"] / 60 / 1000


def bundled_tmy3(path):
    data, site = pvlib.iotools.read_tmy3(path, coerce_year=1990)
    return with_sun(data, data.index - pd.Timedelta("30min"), site)


def with_sun(data, middles, site):
    sun = sun_of(middles, site["latitude"], site["longitude"])
    frame = data.reset_index(drop=True).assign(zenith=sun["zenith"], azimuth=sun["azimuth"], day=middles.day_of_year)
    frame.attrs = {"minutes": 60}
    return frame


def _stamps(frame):
    """Each row with the date and the hour, from 1 to 24, that it lies in."""
    for row in frame.itertuples():
        inside = row.end - pd.Timedelta("1s")
        yield row, inside, inside.hour + 1


def epw(frame, name="Innsbruck", comment="none", zone=None):
    at = frame.attrs
    zone = at["zone"] if zone is None else zone
    lines = [
        f"LOCATION,{name},-,AUT,made up,0,{at['latitude']},{at['longitude']},{zone},580",
        *("DESIGN CONDITIONS,0", "TYPICAL/EXTREME PERIODS,0", "GROUND TEMPERATURES,0"),
        *("HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0", "COMMENTS 1,none", f"COMMENTS 2,{comment}"),
        f"DATA PERIODS,1,{60 // at['minutes']},Data,Sunday, 1/ 1,12/31",
    ]
    for row, day, hour in _stamps(frame):
        cells = [day.year, day.month, day.day, hour, day.minute + 1, "?9", row.temp_air, 1, 50, 95000, 9999, 9999, 300]
        lines.append(",".join(map(str, [*cells, row.ghi, row.dni, row.dhi, *[0] * 16, row.albedo, 0, 0])))
    return "\n".join(lines) + "\n"


def tmy3(frame, midnight="24:00"):
    at = frame.attrs
    lines = [
        f'111111,"MADE UP, FIELD",XX,{at["zone"]},{at["latitude"]},{at["longitude"]},580',
        "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2),DHI (W/m^2),Dry-bulb (C),Alb (unitless)",
    ]
    for row, day, hour in _stamps(frame):
        stamp = f"{day:%m/%d/%Y},{hour:02}:00" if midnight == "24:00" else f"{row.end:%m/%d/%Y,%H:%M}"
        lines.append(",".join(map(str, [stamp, row.ghi, row.dni, row.dhi, row.temp_air, row.albedo])))
    return "\n".join(lines) + "\n"


def tmy2(frame):
    """For the default site."""
    lines = [" 11111 TWO WORDS              XX   1 N 47 30 E  11  0   580"]
    for row, day, hour in _stamps(frame):
        light = "".join(f"{int(value):04}?0" for value in (row.ghi, row.dni, row.dhi))
        line = f" {day:%y%m%d}{hour:02}{'0' * 8}{light}{'0' * 32}{round(row.temp_air * 10):04}"
        lines.append(line.ljust(142, "0"))
    return "\n".join(lines) + "\n"


PVGIS_OFFSET = 0.2


def pvgis_sky():
    """A year in UTC, far from Greenwich, with each value 0.2 h after the start of its hour."""
    return sky("2019-01-01", 365, latitude=-33.9, longitude=151.2, zone=0, late=PVGIS_OFFSET * 60 - 30)


def _pvgis_rows(frame):
    starts = (frame["end"] - pd.Timedelta("1h")).dt.strftime("%Y%m%d:%H%M")
    names = {"temp_air": "T2m", "ghi": "G(h)", "dni": "Gb(n)", "dhi": "Gd(h)"}
    return frame[list(names)].rename(columns=names).set_index(starts.rename("time(UTC)")).reset_index()


def pvgis_csv(frame):
    head = [
        f"Latitude (decimal degrees): {frame.attrs['latitude']}",
        f"Longitude (decimal degrees): {frame.attrs['longitude']}",
        *("Elevation (m): 20.0", f"Irradiance Time Offset (h): {PVGIS_OFFSET}", "month,year"),
        *(f"{month},2019" for month in range(1, 13)),
    ]
    return "\n".join([*head, _pvgis_rows(frame).to_csv(index=False, lineterminator="\n"), "T2m: a legend\n"])


def pvgis_epw(frame):
    return epw(frame, "unknown", f"Irradiance Time Offset (h):{PVGIS_OFFSET - 1}", zone=10)


def pvgis_json(frame):
    site = {name: frame.attrs[name] for name in ("latitude", "longitude")}
    site |= {"elevation": 20.0, "irradiance_time_offset": PVGIS_OFFSET}
    outputs = {"months_selected": [], "tmy_hourly": _pvgis_rows(frame).to_dict("records")}
    return json.dumps({"inputs": {"location": site}, "outputs": outputs, "meta": {"inputs": {}}})
