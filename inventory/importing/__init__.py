"""Reading the tables that people already have: files into grids, grids into tables, tables into sources."""
