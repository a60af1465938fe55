"""Documents: one tree, its printers, worked solutions and figures."""
