"""Tables of answers over a grid. The way in is `study`."""
