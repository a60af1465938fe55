"""Parameters from measurements. The way in is `study`."""
