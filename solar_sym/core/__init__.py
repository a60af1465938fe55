"""Variables, equations, units and errors. Knows nothing about the sun."""
