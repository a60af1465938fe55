"""Isolate an unknown by named steps."""
