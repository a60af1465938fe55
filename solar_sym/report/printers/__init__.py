"""One printer for each format, all from the tree in `report.document`."""
