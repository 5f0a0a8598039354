"""How numbers and substances are printed, as template filters."""

from django import template

from inventory import formatting
from inventory.catalogue import substance_name

register = template.Library()
for _format in (formatting.plain, formatting.fixed, formatting.amount, formatting.share):
    register.filter(_format)
register.filter(substance_name)
