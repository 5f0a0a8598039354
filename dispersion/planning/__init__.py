"""Which measures make a plant comply at the least cost, and which to propose when none are entered."""

# A page or the API gives up after this long, well before the web server would.
LONGEST_REQUEST_S = 60
