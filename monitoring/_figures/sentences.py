"""An excess and a pace in words."""

from datetime import date

from django.utils.translation import gettext as _

from inventory.formatting import against, amount, day, is_georgian, plain

_BAND_LIMITS = {"under_5": 5.0, "from_5": 10.0}


def label(code: str, name: str, name_en: str) -> str:
    shown = (name or name_en) if is_georgian() else (name_en or name)
    return f"{code} ({shown})" if shown else code


def what_exceeds(
    kind: str, source: str, code: str, value: float, norm: float | None, sampled_on: date | None, period: int | None
) -> str:
    messages = {
        "sample": _("The sample of %(date)s at %(source)s shows %(value)s g/s of substance %(code)s."),
        "cleaning_down": _(
            "In period %(period)s, %(source)s ran without its cleaning equipment and emitted up to %(value)s g/s of "
            "substance %(code)s."
        ),
        "rate": _(
            "In period %(period)s, the project gives %(value)s g/s of substance %(code)s for %(source)s, and no "
            "sample shows that the norm is met."
        ),
        "year": _("%(source)s has emitted %(value)s t of substance %(code)s in the year."),
    }
    printed = amount(value)
    if norm and printed == amount(norm):
        printed = against(value, norm, 3, digits=3)
    values = {"date": day(sampled_on), "source": source, "value": printed, "code": code, "period": period}
    found = messages["sample" if kind == "unpermitted" else kind] % values
    if norm is None:
        return f"{found} {_('The source has no norm for this substance.')}"
    limit = _("The norm is %(norm)s t.") if kind == "year" else _("The norm is %(norm)s g/s.")
    return f"{found} {limit % {'norm': amount(norm)}}"


def over_stack_limit(source: str, code: str, sampled_on: date | None, mg_nm3: float, limit: float) -> str:
    message = _(
        "The sample of %(date)s at %(source)s shows %(value)s mg/Nm³ of substance %(code)s. The limit in the stack "
        "is %(limit)s mg/Nm³."
    )
    figures = {"value": against(mg_nm3, limit, 1, digits=3), "limit": plain(limit)}
    return message % {"date": day(sampled_on), "source": source, "code": code, **figures}


def how_much(times: float | None, band: str | None) -> str:
    if times is None or band is None:
        return ""
    bands = {"under_5": _("under 5 times"), "from_5": _("from 5 to under 10 times"), "from_10": _("10 times or more")}
    # Rounding must show neither the norm itself nor the next band.
    upper = _BAND_LIMITS.get(band)
    printed = against(times, upper * (1 - 1e-11) if upper and times > 2 else 1.0, 2)
    printed = printed.removesuffix(".00").removesuffix(",00")
    message = _("That is %(times)s times the norm (Administrative Offences Code, article 79⁸: %(band)s).")
    return message % {"times": printed, "band": bands[band]}


def stage(is_foreseen: bool) -> str:
    return _("The agreed schedule of measures foresees this excess.") if is_foreseen else ""


def pace(source: str | None, code: str, used_up_on: date, year_t: float) -> str:
    message = _(
        "At the present pace, the annual emission of substance %(code)s reaches its norm on %(date)s, and is "
        "%(tonnes)s t at the end of the year."
    )
    words = message % {"code": code, "date": day(used_up_on), "tonnes": amount(year_t)}
    return f"{source}: {words}" if source else words
