"""What people type and save: values, units, names, their own equations, problem files and tables."""
