"""What a name says that a place is. Only whole words count: the village ბაღდათი is no kindergarten (ბაღი)."""

import re

from inventory.importing.tables import normalised

_WORDS = {
    "school": r"(pre)?schools?|kindergartens?|universit(y|ies)|colleges?|სკოლ(ა|ები)|ბაღ(ი|ები)|უნივერსიტეტი|კოლეჯი|"
    r"სასწავლებელი|სასწავლო|skol(a|ebi)|школ[аы]|детск(ий|ие) сады?|детсады?|университеты?",
    "health": r"hospitals?|(poly)?clinics?|health|medical|საავადმყოფო(ები)?|(პოლი)?კლინიკ(ა|ები)|ამბულატორია|"
    r"სამკურნალო|saavadm[qyk]o[fp]o|больниц[аы]|(поли)?клиник[аи]|лечебн\w+",
    "settlement": r"settlements?|villages?|hamlets?|resid(ential|ences?)|(?<!boiler )(?<!pump )houses?|housing|"
    r"სოფ(ელი|ლები)?|დაბა|დასახლებ(ა|ები|ული)|საცხოვრებელი|სახლ(ი|ები)|"
    r"so[fp]h?(eli|lebi)|dasa(kh|x)leb(a|ebi|uli)|sa(ts|c)(kh|x)ovrebeli|sa(kh|x)l(i|ebi)|"
    r"сел[оа]|деревн[яи]|пос(елок|елки)?|насел[её]нн\w+|жил(ой|ая|ые|ье)",
    "sport": r"sports?|stadiums?|სპორტული|სტადიონი|спортивн\w+|стадион",
    "park": r"parks?|პარკ(ი|ები)|парки?",
    "food": r"food|კვების|пищев\w+",
    "transport": r"transport|airports?|stations?|აეროპორტი|(ავტო)?სადგური|аэропорт|(авто)?вокзал",
}
_VILLAGE = re.compile(r"\W*(სოფელი|სოფ\.|დაბა|село|деревня|поселок|пос\.|с\.) *[^\W\d]+\W*")
# What follows these only says where the place is.
_BESIDE = re.compile(r" (by|near|next to|beside|behind|opposite|at|on|у|возле|около|за|напротив) ")


def kind_in_name(name: str) -> str | None:
    """A receptor's kind. It is never the one that lifts the limit."""
    words = _BESIDE.split(normalised(name))[0]
    if _VILLAGE.fullmatch(words):
        return "settlement"
    return next((kind for kind, pattern in _WORDS.items() if re.search(rf"\b({pattern})\b", words)), None)
