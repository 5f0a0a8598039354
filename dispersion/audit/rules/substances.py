"""The substances' names and limits."""

from django.utils.translation import gettext as _

from dispersion.audit.doubt import doubt
from dispersion.audit.facts import each_emitted
from dispersion.audit.rules.rule import Doubts, rule
from inventory.catalogue import bundled_substances, substance_name
from inventory.document import Document
from inventory.formatting import plain
from inventory.names import other_code_named


@rule(
    "substances[i]",
    "The substance has no limit, but the built-in list has one for that code or name",
    "tables",
    "substances.mpc_once_mg_m3 substances.mpc_daily_mg_m3 substances.obuv_mg_m3",
)
def missing_limit(document: Document) -> Doubts:
    for place, substance in each_emitted(document):
        listed = bundled_substances().get(other_code_named(substance) or substance.code)
        if substance.mpc_mg_m3 is None and listed and listed.mpc_mg_m3:
            message = _(
                "This substance has no limit, so its dispersion is not calculated. But the built-in list gives "
                "%(name)s a limit of %(limit)s mg/m³."
            )
            message %= {"name": substance_name(listed), "limit": plain(listed.mpc_mg_m3)}
            yield doubt(document, "missing_limit", place, listed.code, message, f"{place}.mpc_once_mg_m3")


@rule("substances[i]", "The substance's name belongs to another code", "tables", "substances.code")
def name_of_other_code(document: Document) -> Doubts:
    for place, substance in each_emitted(document):
        if other := other_code_named(substance):
            message = _(
                "The name %(name)s belongs to code %(other)s, not to code %(code)s. ZDG uses the code to find the "
                "limit, the background and the summation groups."
            )
            message %= {"name": substance_name(bundled_substances()[other]), "other": other, "code": substance.code}
            yield doubt(document, "name_of_other_code", place, [other, substance.mpc_mg_m3], message, f"{place}.code")


RULES = (missing_limit, name_of_other_code)
