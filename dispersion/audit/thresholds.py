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

# A value is far from a table's, or from its like in the project, at these ratios.
UNLIKE = 3
FAR = 5
ORDER = 10
ALIKE = 2

STATION_C = 3
NEAREST_STATION_C = 8
NEAREST_STATION_KM = 30
OTHER_STATION_KM = 50
HEATING_DAYS = 240
EXTRA_DAYS_PERCENT = 20
LEAST_LOAD_PERCENT = 2
THOUSANDS_OF_PEOPLE = (10, 250)
FAR_HOUSE_M = 1000
STRAY_M = 300
STRAY_TIMES = 4
STEP_M = 30
LEAST_PEERS = 3
PEERS_PERCENT = 75

TALLEST_M = 150
CHIMNEY_M = 60
HEIGHT_FOR_FLOW = 10  # m of a tall chimney for each m³/s, at most
FLOW_FOR_HEIGHT = 10  # m³/s for each m of height, at most
LANTERN_M = 50
LANTERN_M_S = 5
WIDTHS_IN_LENGTH = 3
COLDEST_FLUE_C = 30
WET_C = 100
FABRIC_C = 280

LEAST_FLOORS = 3
LOW_FLOOR_M = 2.5
ROOF_M = 8  # from the top floor, or from a lantern
SIDES_IN_HEIGHT = 8

DROPLETS_PERCENT = 5
UNBURNT_OXYGEN_PERCENT = 18
BOILER_REFERENCE_PERCENT = 6
WOOD_REFERENCE_PERCENT = 13
LIMIT_OVER_GAS = 1000
CLEANEST_AIR = 500  # times below a limit value

# Methane with just enough air gives 10.5 m³ of gas for 35.7 MJ. Other fuels differ little.
FLUE_M3_GJ = 300
AIR_MG_M3 = 1.29e6
# The least dust that is believed in the gas. A dusty machine with no device counts as having a cyclone.
LEAST_DUST_MG_M3: dict[Kind, float] = {"cyclone": 20, "scrubber": 5, "unknown": 1, "filter": 1, "gas cleaner": 1}
SMALL_CRUSHER_T_H = 10
DAMPED_STORE = 100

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
