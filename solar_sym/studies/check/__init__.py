"""Marking someone's own answers. The way in is `study`."""
