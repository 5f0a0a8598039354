"""The audit's thresholds. They are ZDG's own, for screening: no regulation sets them."""

from inventory.devices import Kind

DECISIVE_RISE_PERCENT = 10

REGION_KM = 5
TOWN_KM = 2
LARGE_TOWN_PEOPLE = 50_000
LARGE_TOWN_KM = 5
CAPITAL_KM = 12
DISTANCE_PERCENT = 25
DISTANCE_M = 50
NEAR_HOUSE_M = 3

TALL_M = 30
DIAMETERS_IN_HEIGHT = 100
WIDE_M = 5
LEAST_DIAMETERS_IN_HEIGHT = 3
FAST_M_S = 50
HOT_C = 600
MEAN_OVER_PEAK = 2

CEILING_PERCENT: dict[Kind, float] = {
    "cyclone": 95,
    "unknown": 95,
    "scrubber": 99.7,
    "filter": 99.99,
    "gas cleaner": 99.99,
}

# The strongest control in the calculators' tables.
REDUCTION_PERCENT = 99

YEARS_AHEAD = 6

CALM_M_S = 3
CAUTIOUS_WIND_M_S = 8.0
STRATIFICATION = 200.0
