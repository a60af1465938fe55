"""The best value of one or two variables. The way in is `study`."""
