"""Symbolic, units-aware solar engineering."""
