"""Studies that are built on plans: sweep, optimize, fit, check, and a year of weather."""
