"""Names that look the same are the same, however they were typed."""

import re
import unicodedata
from collections.abc import Collection

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")


def tidy_name(name: str) -> str:
    """With single plain spaces, composed accents and no invisible characters."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", name)).split())


def as_spelt_in(names: Collection[str], name: str) -> str:
    """The one of `names` that looks like `name`. Failing that, `name` itself."""
    if name in names:
        return name
    wanted = tidy_name(name)
    return next((known for known in names if tidy_name(known) == wanted), name)
