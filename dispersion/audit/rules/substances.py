"""The substances' names and limits."""

from django.utils.translation import gettext as _

from dispersion.audit.doubt import doubt
from dispersion.audit.facts import each_emitted
from dispersion.audit.rules.rule import Doubts, rule
from inventory.catalogue import bundled_substances, substance_name
from inventory.document import Document
from inventory.formatting import plain
from inventory.names import other_code_named


@rule("substances[i]", "It has no limit, where the built-in list has one for that code or name")
def missing_limit(document: Document) -> Doubts:
    for place, substance in each_emitted(document):
        listed = bundled_substances().get(other_code_named(substance) or substance.code)
        if substance.mpc_mg_m3 is None and listed and listed.mpc_mg_m3:
            message = _("It has no limit, and so is not dispersed, but the list gives %(name)s one: %(limit)s mg/m³.")
            message %= {"name": substance_name(listed), "limit": plain(listed.mpc_mg_m3)}
            yield doubt(document, "missing_limit", place, listed.code, message, f"{place}.mpc_once_mg_m3")


@rule("substances[i]", "Its name belongs to another code")
def name_of_other_code(document: Document) -> Doubts:
    for place, substance in each_emitted(document):
        if other := other_code_named(substance):
            message = _(
                "This name, %(name)s, belongs to the code %(other)s, not to %(code)s. "
                "The limit, the background and the groups go by the code."
            )
            message %= {"name": substance_name(bundled_substances()[other]), "other": other, "code": substance.code}
            yield doubt(document, "name_of_other_code", place, [other, substance.mpc_mg_m3], message, f"{place}.code")


RULES = (missing_limit, name_of_other_code)
