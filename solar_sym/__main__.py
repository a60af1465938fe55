"""`python -m solar_sym`."""

from .cli import main

main()
