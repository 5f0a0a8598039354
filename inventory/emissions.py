"""What each release puts into the air, and which substances and groups that brings into play."""

from dataclasses import dataclass

from inventory.document import Document, Group, Release, Source, Unit

T_PER_G_S_HOUR = 0.0036


@dataclass(frozen=True)
class Emission:
    """One release of a checked document, with its defaults worked out."""

    source: Source
    unit: Unit
    release: Release
    generated_g_s: float
    generated_t_year: float
    cleaning_percent: float
    settling: float

    @property
    def substance(self) -> str:
        return self.release.substance

    @property
    def g_s(self) -> float:
        return self.generated_g_s * (100 - self.cleaning_percent) / 100

    @property
    def t_year(self) -> float:
        return self.generated_t_year * (100 - self.cleaning_percent) / 100


def default_settling(coarse_dust: bool, cleaning_percent: float) -> float:
    """F, article 6, paragraph 1."""
    if not coarse_dust:
        return 1.0
    return 2.0 if cleaning_percent > 90 else 2.5 if cleaning_percent >= 75 else 3.0


def emissions_of(document: Document) -> list[Emission]:
    """Every release, the neighbours' too. What a draft leaves out counts as zero."""
    emissions = []
    for source, unit, release in document.releases():
        g_s, substance = release.g_s or 0.0, document.substance_by_code.get(release.substance)
        percent = (release.cleaning.percent or 0.0) if release.cleaning else 0.0
        t_year = g_s * (unit.hours_per_year or 0.0) * T_PER_G_S_HOUR if release.t_year is None else release.t_year
        settling = release.settling or default_settling(bool(substance and substance.coarse_dust), percent)
        emissions.append(Emission(source, unit, release, g_s, t_year, percent, settling))
    return emissions


def own_codes(document: Document) -> list[str]:
    """The known substances that the plant itself releases."""
    codes = {release.substance for source, _unit, release in document.releases() if not source.neighbour}
    return sorted(codes & set(document.substance_by_code))


def dispersed_codes(document: Document) -> list[str]:
    """Those of them that have a limit."""
    return [code for code in own_codes(document) if document.substance_by_code[code].mpc_mg_m3 is not None]


def emitted_groups(document: Document) -> list[Group]:
    """The groups whose members the plant itself all emits."""
    emitted = {e.substance for e in emissions_of(document) if e.g_s > 0 and not e.source.neighbour}
    return [group for group in document.groups or () if group.members and emitted.issuperset(group.members)]


def applying_groups(document: Document) -> list[Group]:
    """Those of them whose members all have a limit."""
    dispersed = set(dispersed_codes(document))
    return sorted((g for g in emitted_groups(document) if dispersed.issuperset(g.members)), key=lambda g: g.code)
