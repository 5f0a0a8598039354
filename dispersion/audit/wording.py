"""An assumption in the reader's language: what was entered, its cautious reading, and the question that it raises."""

from typing import Any

import shapely
from django.utils.translation import gettext as _
from pydantic import JsonValue

from dispersion.result import Assumption
from inventory.formatting import fixed, plain, share
from inventory.glossary import CHOICES

M2_IN_HECTARE = 10_000
_MOST_NAMED = 10


def readings_in_words(assumption: Assumption) -> tuple[str, str]:
    """As entered, and cautiously."""
    return _in_words(assumption, assumption.entered), _in_words(assumption, assumption.cautious)


def hectares(area_m2: float) -> str:
    return _("%(area)s ha") % {"area": plain(area_m2 / M2_IN_HECTARE, 3)}


def _in_words(assumption: Assumption, value: Any) -> str:
    match assumption.kind:
        case "fence":
            return hectares(shapely.Polygon(value).area) if value else _("No fence: the outline of the sources")
        case "status":
            new = {"fifth": _("New, with a fifth of the background"), "new": _("New, with the full background")}
            return new.get(value) or _("Already operating")
        case "population":
            return _("Not given") if value is None else _("%(people)s people") % {"people": value}
        case "background":
            return f"{plain(value)} {_('mg/m³')}"
        case "dust":
            return str(CHOICES["dust_background"][value])
        case "house":
            return _("No house") if value is None else _("A house at %(distance)s m") % {"distance": fixed(value, 0)}
        case "binding":
            return {
                "other": _("The kind of receptor is “other”, so the limit does not apply there"),
                "beyond": _("Beyond the 500 m line, so the limit does not apply there"),
                "partly beyond": _("The limit does not apply in the part beyond the 500 m line"),
                "binds": _("The limit applies there"),
            }[value]
        case "limit":
            return _limit_in_words(value)
        case "groups":
            return _groups_in_words(assumption, value)
        case "fixed_wind":
            return _("Only the chosen wind") if value else _("The worst wind")
        case "wind":
            return f"{plain(value)} {_('m/s')}"
        case "hours":
            return _("The annual emission released in %(hours)s hours") % {"hours": plain(value)}
        case "modes":
            turns = _("At most %(count)s of the %(all)s modes at one time") % {
                "count": value,
                "all": assumption.cautious,
            }
            return _("All the modes run together") if value == assumption.cautious else turns
        case "salvo":
            left_out = _("A salvo, left out of the verdict (%(count)s a year)") % {"count": value}
            return _("The salvo counts like any other release") if value is None else left_out
        case "cleaning":
            return f"{plain(value)} %"
        case "floors" if isinstance(value, dict):
            return _("The worst floor, up to %(height)s m") % {"height": plain(value["up_to_m"])}
        case "floors":
            return _("Only at the ground")
        case "buildings" if isinstance(value, dict):
            return _("Downwash behind buildings, at: %(sources)s") % {"sources": _some_of(value["in_wake"])}
        case "buildings":
            return _("The method ignores buildings")
        case "hollow" if isinstance(value, dict):
            return _("A hollow: every Xm × %(factor)s") % {"factor": plain(value["xm_factor"], 3)}
        case "hollow":
            return f"η = {plain(value)}"
    return plain(value)


def _some_of(numbers: list[str]) -> str:
    return ", ".join(numbers[:_MOST_NAMED]) + ("…" if len(numbers) > _MOST_NAMED else "")


def _limit_in_words(value: dict[str, Any]) -> str:
    limit = _("no limit") if value["mg_m3"] is None else f"{plain(value['mg_m3'])} {_('mg/m³')}"
    return f"{value['code']}: {limit}" + (f", {_('Coarse dust').lower()}" if value["coarse_dust"] else "")


def differing_groups(assumption: Assumption) -> list[str]:
    entered, listed = assumption.entered, assumption.cautious
    assert isinstance(entered, dict)
    assert isinstance(listed, dict)
    return sorted(code for code in entered | listed if entered.get(code) != listed.get(code))


def group_in_words(divisor: JsonValue) -> str:
    if not isinstance(divisor, int | float):
        return _("not added up")
    return _("added up") if divisor == 1 else _("added up and divided by %(divisor)s") % {"divisor": plain(divisor)}


def _groups_in_words(assumption: Assumption, divisors: dict[str, float]) -> str:
    return "; ".join(f"{code}: {group_in_words(divisors.get(code))}" for code in differing_groups(assumption))


def question(assumption: Assumption) -> str:
    if assumption.entered == "fifth":
        return _("Why is only a fifth of the background added?")
    if assumption.kind == "background":
        message = _("Where does this background come from? Article 5's table gives %(table)s, which is higher.")
        return message % {"table": _in_words(assumption, assumption.cautious)}
    if assumption.kind == "settling":
        message = _("What is the evidence for this F? For this substance and its cleaning, F is usually %(usual)s.")
        return message % {"usual": _in_words(assumption, assumption.cautious)}
    return {
        "fence": _("Is the fence really this large? The 500 m line is measured from it."),
        "status": _("Is the plant already operating? If so, its own contribution is subtracted from the background."),
        "population": _("Is the plant outside the nearby town?"),
        "dust": _("Why is the town's dust background not applied to this dust?"),
        "house": _("Where is the nearest settlement, whose distance is given in annex 1?"),
        "binding": _("Do people live or stay here?"),
        "limit": _("Which legal act sets this limit? It differs from the list of substances."),
        "groups": _("Why do the summation groups differ from the list of groups?"),
        "fixed_wind": _("Why is the wind fixed?"),
        "stratification": _("Why does the coefficient A differ from the value in article 6?"),
        "wind": _("Where does this u* come from?"),
        "hours": _(
            "Does this generating unit work more hours than the plant, or is its emission rate (g/s) an annual mean?"
        ),
        "modes": _("What ensures that these modes never all run together?"),
        "salvo": _("How are people protected during this salvo? The verdict leaves it out."),
        "cleaning": _("What is the evidence for this efficiency?"),
        "floors": _("How are people on the upper floors protected? The legal method calculates only at the ground."),
        "buildings": _("Can the stacks be raised above the wake of the buildings? The legal method ignores buildings."),
        "hollow": _("Does the plant stand in a hollow? There, the highest concentration is nearer to the source."),
    }[assumption.kind]


def effect(assumption: Assumption, limit: float, others: int = 0) -> str:
    """`others` is how many more entries of its kind it takes to decide."""
    values = {"cautious": _in_words(assumption, assumption.cautious), "code": assumption.code}
    values |= {"share": share(assumption.share, limit), "before": share(assumption.entered_share, limit)}
    if assumption.entered_share is None:
        sentence = _("With the conservative assumption “%(cautious)s”, %(code)s reaches %(share)s MPC.") % values
    else:
        sentence = (
            _("With the conservative assumption “%(cautious)s”, %(code)s rises from %(before)s to %(share)s MPC.")
            % values
        )
    if assumption.kind in ("floors", "buildings"):
        sentence += " " + _("This is ZDG's own screening, and it changes no norm.")
    if others:
        sentence += " " + _(
            "This result includes the same change to other entries of this kind (entries: %(count)s)."
        ) % {"count": others}
    return sentence
