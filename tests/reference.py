"""The method once more, slowly and plainly, sharing no code with the product: a dense sweep over project-file data."""

from math import pi, sqrt

import numpy as np
import shapely


def outlet(source):
    """The D and w that article 6 calculates with."""
    d, w, v = source.get("diameter_m"), source.get("velocity_m_s"), source.get("flow_m3_s")
    if "mouth_m" in source:
        a, b = source["mouth_m"]
        return 2 * a * b / (a + b), w if v is None else v / (a * b)
    if d is None and v is None:
        return 0.0, 0.0
    if d is None and source["geometry"]["type"] == "LineString":
        length = shapely.geometry.shape(source["geometry"]).length
        return 2 * length * v / (length**2 * w + v), w
    if d is None:
        return sqrt(4 * v / (pi * w)), w
    return d, w if v is None else 4 * v / (pi * d * d)


def maximum(source, climate, g_s, settling):
    """Cm, Xm and Um."""
    air = climate["coldest_month_c" if climate.get("season") == "winter" else "hottest_month_c"]
    h, dt = max(source["height_m"], 2), source.get("temperature_c", air) - air
    d, w = outlet(source)
    v = pi * d * d * w / 4
    load = climate.get("stratification", 200) * g_s * settling * climate.get("relief", 1)
    jet = 1.3 * w * d / h
    f = 1000 * w * w * d / (h * h * dt) if dt >= 0.5 and v > 0 else np.inf
    vm = jet if f >= 100 else 0.65 * (v * dt / h) ** (1 / 3)
    n = 1 if vm >= 2 else 0.532 * vm * vm - 2.13 * vm + 3.13
    if f >= 100:
        cm = load * n * d / (8 * v * h ** (4 / 3)) if vm >= 0.5 else load * 0.9 / h ** (7 / 3)
        far, um = (5.7, 0.5) if vm <= 0.5 else (11.4 * vm, vm) if vm <= 2 else (16 * sqrt(vm), 2.2 * vm)
    else:
        fe = 800 * jet**3
        m = 1 / (0.67 + 0.1 * sqrt(min(f, fe)) + 0.34 * min(f, fe) ** (1 / 3))
        cm = load * m * n / (h * h * (v * dt) ** (1 / 3)) if vm >= 0.5 else load * 2.86 * m / h ** (7 / 3)
        if vm <= 0.5:
            far, um = 2.48 * (1 + 0.28 * fe ** (1 / 3)), 0.5
        elif vm <= 2:
            far, um = 4.95 * vm * (1 + 0.28 * f ** (1 / 3)), vm
        else:
            far, um = 7 * sqrt(vm) * (1 + 0.28 * f ** (1 / 3)), vm * (1 + 0.12 * sqrt(f))
    return cm, (5 - settling) / 4 * far * h, um


def concentration(cm, xm, um, height, settling, x, y, u):
    k = u / um
    r = np.where(k <= 1, 0.67 * k + 1.67 * k**2 - 1.34 * k**3, 3 * k / (2 * k**2 - k + 2))
    p = np.where(k <= 0.25, 3, np.where(k <= 1, 8.43 * (1 - k) ** 5 + 1, 0.32 * k + 0.68))
    ahead = np.maximum(x, 1e-9)
    t = ahead / (p * xm)
    near = t * t * (3 * t * t - 8 * t + 6)
    if height < 10:
        near = 0.125 * (10 - height) + 0.125 * (height - 2) * near
    far = t / (3.58 * t * t - 35.2 * t + 120) if settling <= 1.5 else 1 / np.maximum(0.1 * t * t + 2.47 * t - 17.8, 1)
    s1 = np.where(t <= 1, near, np.where(t <= 8, 1.13 / (0.13 * t * t + 1), far))
    ty = np.minimum(np.minimum(u, 5) * (y / ahead) ** 2, 1e9)
    s2 = 1 / (1 + ty * (5 + ty * (12.8 + ty * (17 + 45.1 * ty)))) ** 2
    return np.where(x > 0, cm * r * s1 * s2, 0)


def even_points(source, count):
    """About `count` points over a source, with the part of it that each stands for."""
    shape = shapely.geometry.shape(source["geometry"])
    if shape.geom_type == "Point":
        return shapely.get_coordinates(shape), np.ones(1)
    if source.get("width_m"):
        shape = shape.buffer(source["width_m"] / 2, cap_style="flat")
    if shape.geom_type == "LineString":
        places = shapely.line_interpolate_point(shape, (np.arange(count) + 0.5) / count, normalized=True)
        return shapely.get_coordinates(places), np.full(count, 1 / count)
    step = sqrt(shape.area / count)
    west, south, east, north = shape.bounds
    x, y = (a.ravel() for a in np.meshgrid(np.arange(west, east, step), np.arange(south, north, step)))
    cells = shapely.intersection(shapely.box(x, y, x + step, y + step), shape)
    cells = cells[shapely.area(cells) > 0]
    return shapely.get_coordinates(shapely.centroid(cells)), shapely.area(cells) / shape.area


class Reference:
    """A plant whose substances are all listed with a one-time or daily limit, and whose background is measured."""

    def __init__(self, data, points_in_shape=100):
        self.data = data
        self.substances = {substance["code"]: substance for substance in data["substances"]}
        self.points = [even_points(source, points_in_shape) for source in data["sources"]]

    def mpc(self, code):
        substance = self.substances[code]
        return substance.get("mpc_once_mg_m3") or substance.get("obuv_mg_m3") or 10 * substance["mpc_daily_mg_m3"]

    def plumes(self, source, code):
        for release in (release for unit in source["units"] for release in unit["releases"]):
            if release["substance"] == code:
                cleaning = release.get("cleaning", {})
                percent = cleaning.get("actual_percent", cleaning.get("design_percent", 0))
                dust = 2 if percent > 90 else 2.5 if percent >= 75 else 3
                settling = release.get("settling", dust if self.substances[code].get("coarse_dust") else 1)
                yield maximum(source, self.data["climate"], release["g_s"] * (1 - percent / 100), settling), settling

    def total(self, criterion, x, y, from_deg, speed):
        """Broadcasts over the place and the wind."""
        site, members = self.data["site"], criterion.split("+")
        east, north = np.sin(np.radians(from_deg)), np.cos(np.radians(from_deg))
        total = 0.0
        for code in members:
            sums = {True: 0.0, False: 0.0}
            for source, (points, parts) in zip(self.data["sources"], self.points, strict=True):
                for (cm, xm, um), settling in self.plumes(source, code):
                    height = max(source["height_m"], 2)
                    for (sx, sy), part in zip(points, parts, strict=True):
                        along, across = (sx - x) * east + (sy - y) * north, (sx - x) * north - (sy - y) * east
                        found = concentration(cm * part, xm, um, height, settling, along, across, speed)
                        sums[source.get("neighbour", False)] += found / self.mpc(code)
            own, background = sums[False], site.get("background_mg_m3", {}).get(code, 0) / self.mpc(code)
            if site.get("status", "existing") == "existing":
                background = np.maximum(background - 0.4 * own, 0.2 * background)
            elif site.get("new_plant_background") == "fifth":
                background *= 0.2
            total = total + own + sums[True] + background
        divisors = {"+".join(sorted(group["members"])): group.get("divisor", 1) for group in self.data["groups"]}
        return total / divisors.get(criterion, 1)

    def worst(self, criterion, x, y, step_deg=2.0, speeds=40):
        """The highest total of a sweep over all winds, swept again more finely round each of its best directions."""
        fastest = self.data["climate"]["wind_95_m_s"]
        directions = np.arange(0, 360, step_deg)
        coarse = self.total(criterion, x, y, directions[:, None], np.geomspace(0.5, fastest, speeds)).max(axis=1)
        tops = (coarse >= np.roll(coarse, 1)) & (coarse >= np.roll(coarse, -1)) & (coarse > 0.95 * coarse.max())
        best = directions[np.argsort(np.where(tops, -coarse, 0))[: min(tops.sum(), 3)]]
        fine = (best[:, None] + np.linspace(-step_deg, step_deg, 17)).reshape(-1, 1)
        return max(
            coarse.max(), self.total(criterion, x, y, fine, np.geomspace(0.5, fastest, 8 * speeds)).max(initial=0)
        )
