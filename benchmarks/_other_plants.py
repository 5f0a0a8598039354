"""Invented, model-written plants of other trades. Write no rule for a slip in them, or they measure nothing."""

from typing import Any

from inventory.catalogue import bundled_stations

Data = dict[str, Any]
# A substance's g/s before cleaning, alone or with its device and efficiency.
Rates = dict[str, float | tuple[float, str, float]]


def _release(code: str, rate: float | tuple[float, str, float]) -> Data:
    if not isinstance(rate, tuple):
        return {"substance": code, "g_s": rate}
    return {"substance": code, "g_s": rate[0], "cleaning": {"device": rate[1], "design_percent": rate[2]}}


def _source(name: str, at: tuple[float, float], height_m: float, hours: float, rates: Rates, **outlet: float) -> Data:
    unit = {"name": name, "hours_per_year": hours, "releases": [_release(*pair) for pair in rates.items()]}
    return {"geometry": {"type": "Point", "coordinates": list(at)}, "height_m": height_m, **outlet, "units": [unit]}


def _stack(name: str, at: tuple[float, float], sizes: tuple[float, ...], hours: float, rates: Rates) -> Data:
    """`sizes` are the height, the diameter, the speed and perhaps the temperature."""
    outlet = dict(zip(("diameter_m", "velocity_m_s", "temperature_c"), sizes[1:], strict=False))
    return _source(name, at, sizes[0], hours, rates, **outlet)


def _plant(station: str, site: Data, enterprise: Data, house: tuple[float, float], *sources: Data) -> Data:
    climate = next(climate for climate, _town, _misprint in bundled_stations() if climate.station == station)
    temperatures = {"hottest_month_c": climate.hottest_month_c, "coldest_month_c": climate.coldest_month_c}
    for number, source in enumerate(sources, start=1):
        source["number"] = f"გ-{number}"
        source["units"][0]["number"] = number if "diameter_m" in source else 500 + number
    return {
        "format": "zdg-project/1",
        "enterprise": {"name": "Invented plant", **enterprise},
        "site": site,
        "climate": {"station": station, **temperatures, "wind_95_m_s": 9},
        "sources": list(sources),
        "receptors": [{"name": "House", "x": house[0], "y": house[1]}],
    }


def _fence(east_m: float, north_m: float) -> list[list[float]]:
    return [[-east_m, -north_m], [east_m, -north_m], [east_m, north_m], [-east_m, north_m]]


def other_plants() -> dict[str, Data]:
    """Half of them give annex 1's distance to the settlement."""
    return {
        "flour mill": _plant(
            "გორი",
            {"population": 42_000, "outline": _fence(60, 40)},
            {"settlement_distance_m": 120, "days_per_year": 300, "hours_per_day": 16},
            (180, 20),
            _source("ხორბლის მიმღები ბუნკერი", (-40, 15), 3, 900, {"2937": 0.09}),
            _stack("მარცვლის სეპარატორი", (-10, 5), (18, 0.45, 11), 4800, {"2937": (9.5, "ციკლონი", 94)}),
            _stack("ვალცებიანი დაზგა", (12, -6), (21, 0.5, 13), 4800, {"3721": (22, "სახელოებიანი ფილტრი", 99.5)}),
            _stack("ფქვილის სილოსი", (35, -20), (16, 0.25, 8), 2400, {"3721": (1.6, "ქსოვილის ფილტრი", 99)}),
        ),
        "foundry": _plant(
            "ზესტაფონი",
            {"population": 20_000, "outline": _fence(110, 70)},
            {"days_per_year": 250, "hours_per_day": 16},
            (-260, 210),
            _stack(
                "Вагранка",
                (0, 10),
                (24, 0.9, 9.5, 190),
                3000,
                {"2908": (16, "Циклон", 85), "0337": 95, "0330": 1.4, "0301": 0.12},
            ),
            _stack("Выбивная решётка", (45, -25), (12, 0.8, 14, 35), 2000, {"2908": (11, "Скруббер", 96)}),
            _stack("Дробемётная камера", (-50, -30), (9, 0.4, 12), 1500, {"2902": (4.2, "Рукавный фильтр", 99)}),
            _source("Склад песка", (80, 45), 2, 8760, {"2908": 0.035}),
        ),
        "furniture works": _plant(
            "ზუგდიდი",
            {"population": 40_000, "outline": _fence(45, 30)},
            {"settlement_distance_m": 65, "days_per_year": 250, "hours_per_day": 8},
            (15, 95),
            _stack("Saws and planers", (-20, 8), (9, 0.5, 12), 1800, {"2936": (3.4, "Cyclone", 92)}),
            _stack("Spray booth", (18, -10), (8, 0.6, 9), 1200, {"0616": 0.21, "0621": 0.34, "1210": 0.11}),
            _stack(
                "Wood boiler",
                (30, 14),
                (14, 0.35, 5.5, 170),
                1500,
                {"0301": 0.055, "0337": 0.9, "2902": 0.11},
            ),
        ),
        "greenhouses": _plant(
            "თელავი",
            {"population": 0},
            {},
            (140, -170),
            *(
                _stack(f"ქვაბი ნახშირზე {n}", at, (22, 0.7, 7, 165), 3600, rates | {"2902": (6, "ციკლონი", 85)})
                for n, at, rates in (
                    (1, (0, 0), {"0301": 0.52, "0330": 3.1, "0337": 2.8}),
                    (2, (14, 3), {"0301": 0.48, "0330": 2.9, "0337": 2.6}),
                )
            ),
            _source("ნახშირის საწყობი", (-35, 22), 2.5, 8760, {"3749": 0.02}),
        ),
        "glass works": _plant(
            "კასპი",
            {"population": 12_000, "outline": _fence(160, 120)},
            {"settlement_distance_m": 290, "days_per_year": 365, "hours_per_day": 24},
            (-450, 60),
            _stack(
                "მინის სახარში ღუმელი",
                (20, 30),
                (55, 1.6, 10, 340),
                8760,
                {"0301": 9.8, "0330": 3.5, "0337": 0.7, "2902": 0.9},
            ),
            _stack("კაზმის შემრევი", (-70, -40), (17, 0.4, 10), 5000, {"2907": (3.8, "სახელოებიანი ფილტრი", 99.2)}),
            _stack("ქვიშის საშრობი", (-110, 50), (15, 0.5, 9, 95), 3000, {"2907": (2.4, "სკრუბერი", 97), "0301": 0.08}),
        ),
        "dairy": _plant(
            "ახალციხე",
            {"population": 17_000},
            {"days_per_year": 340, "hours_per_day": 12},
            (75, 60),
            _stack("Steam boiler", (0, 0), (12, 0.45, 7.5, 185), 4000, {"0301": 0.19, "0337": 0.46}),
            _stack("Smokehouse", (22, -12), (7, 0.25, 4, 60), 1400, {"0337": 0.03, "1071": 0.0012, "0301": 0.002}),
            _source("Ammonia compressors", (-18, 16), 4, 8760, {"0303": 0.012}),
        ),
    }
