"""Around the Gaussian model: its weather, its runs, measurements and chimney screening. All of it is advisory."""
