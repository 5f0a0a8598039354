"""Names and numbers are typed in many ways. Two spellings of one have the same key."""

import re
import unicodedata

_LEGAL_FORMS = frozenset(("შპს", "სს", "იმ", "სპს", "llc", "ltd", "jsc", "ооо", "оао", "зао", "ао"))
_NUMBER_SIGN = re.compile(r"^\s*(?:№|#|n[oº°]?\.?(?=[\s\d])|no\.)\s*", re.IGNORECASE)


def name_key(name: str) -> str:
    """Without quotation marks, spaces, case or legal form."""
    text = re.sub(r"[./]", "", unicodedata.normalize("NFKC", name).casefold())
    words = re.findall(r"[^\W_]+", text)
    return "".join(word for word in words if word not in _LEGAL_FORMS) or "".join(words) or text


def bare_number(number: str) -> str:
    """Without the sign that some people type before it."""
    return _NUMBER_SIGN.sub("", number).strip()


def number_key(number: str) -> str:
    text = unicodedata.normalize("NFKC", bare_number(number)).casefold()
    text = re.sub(r"[‐-―−]", "-", re.sub(r"\s*([^\w\s])\s*", r"\1", text))
    return re.sub(r"(?<!\d)0+(?=\d)", "", " ".join(text.split()))
