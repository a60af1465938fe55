"""Figures, drawn from the catalog's equations. matplotlib is imported only when one is drawn."""
