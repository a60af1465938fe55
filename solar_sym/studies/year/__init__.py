"""A year of weather. The way in is `study`."""
