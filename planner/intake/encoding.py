"""Bytes to text, for schedules and terminal files alike."""

import codecs
import re
from collections.abc import Callable
from typing import NamedTuple

from planner.model.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it goes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
SAMPLE_BYTES = 20_000
DECLARED = re.compile(rb"<(?:meta|\?xml)[^>]{0,200}?(?:charset|encoding)=[\"']?([\w-]{1,30})", re.I)
WESTERN_LETTERS = frozenset("àáâãäåæçèéêëìíîïñòóôõöøùúûüßœšžºª°´’‘“”–—…€£\xa0")
CYRILLIC_WORD = re.compile("[А-Я][а-я]{2,}|[А-Я]{3,}|[а-я]{3,}")
FOREIGN_RUN = re.compile(r"[^\x00-\x7f]+")


class CodePage(NamedTuple):
    """`everyday` are the byte ranges in which the page keeps its language's common characters."""

    codec: str
    name: str
    everyday: tuple[tuple[int, int], ...] = ()


CODE_PAGES = (
    CodePage("cp1252", "Western"),
    CodePage("cp949", "Korean", ((0xA1A1, 0xA1FE), (0xB0A1, 0xC8FE))),
    CodePage("cp932", "Japanese", ((0x8140, 0x8396), (0x889F, 0x9872))),
    CodePage("gb18030", "Simplified Chinese", ((0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9))),
    CodePage("euc_jp", "Japanese", ((0xA1A1, 0xA5F6), (0xB0A1, 0xCFD3))),
    CodePage("cp950", "Traditional Chinese", ((0xA140, 0xA1FE), (0xA440, 0xC67E))),
    # The first two differ from Western in a few letters, so only known words can show them.
    CodePage("cp1254", "Turkish"),
    CodePage("cp1258", "Vietnamese"),
    CodePage("cp1251", "Cyrillic"),
)
# Web pages that declare these mean the Windows supersets, as browsers know.
SUPERSETS = {"euc-kr": "cp949", "ks_c_5601-1987": "cp949", "gb2312": "gb18030", "big5": "cp950"}
SUPERSETS |= {"shift_jis": "cp932", "iso-8859-1": "cp1252"}
# Any everyday Korean is everyday Chinese too, so a few names cannot tell the two apart.
HOME_LANGUAGES = {"Asia/Shanghai": "Simplified Chinese", "Asia/Tokyo": "Japanese"}
HOME_LANGUAGES |= dict.fromkeys(("Asia/Taipei", "Asia/Hong_Kong"), "Traditional Chinese")


class Decoded(NamedTuple):
    text: str
    guess: str = ""  # The code page, if nothing in the file named it.


def guess_warning(page: str) -> str:
    return f"The file is not Unicode, and is read as {page}. Check the names."


def decode(
    data: bytes,
    encoding: str | None = None,
    recognised: Callable[[str], int] = lambda _: 0,
    timezone: str = "",
) -> Decoded:
    """`recognised` counts the known words in a trial decoding: the best evidence there is.

    The terminal's `timezone` only breaks a tie.
    """
    if codec := encoding or _marked(data):
        return Decoded(_decode_as(data, codec))
    if _decodes(data, "utf-8") or _is_damaged_utf8(data):
        return Decoded(_decode_as(data, "utf-8"))
    if declared := DECLARED.search(data[:SAMPLE_BYTES]):
        codec = declared[1].decode().lower()
        if _decodes(data, codec := SUPERSETS.get(codec, codec)):
            return Decoded(_decode_as(data, codec))
    page = _likeliest_page(data, recognised, HOME_LANGUAGES.get(timezone))
    return Decoded(_decode_as(data, page.codec), f"{page.name} ({page.codec})")


def _marked(data: bytes) -> str | None:
    for mark, codec in MARKS:
        if data.startswith(mark):
            return codec
    # Without a mark, UTF-16 shows in the zero byte that goes with each digit and separator.
    even, odd = data[:SAMPLE_BYTES:2].count(0), data[1:SAMPLE_BYTES:2].count(0)
    if max(even, odd) > max(len(data[:SAMPLE_BYTES]) / 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decodes(data: bytes, codec: str) -> bool:
    try:
        data.decode(codec)
    except (ValueError, LookupError):
        return False
    return True


def _is_damaged_utf8(data: bytes) -> bool:
    foreign = "".join(FOREIGN_RUN.findall(data[: 50 * SAMPLE_BYTES].decode(errors="replace")))
    return 5 * foreign.count("\ufffd") < len(foreign)


def _decode_as(data: bytes, codec: str) -> str:
    try:
        text = data.decode(codec)
        text.encode()  # Some codecs let half a character through.
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not valid {codec}. Save the file as UTF-8.") from None
    except (LookupError, ValueError):
        raise InputError(f"{codec!r:.40} is no text encoding such as utf-8 or cp949.") from None
    # Old Windows programs end a file with Ctrl-Z, and joined files carry marks in the middle.
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"Line {line} holds a NUL character: the file is damaged, or is not text.")
    return text


def _likeliest_page(data: bytes, recognised: Callable[[str], int], home: str | None) -> CodePage:
    lines = re.findall(rb"(?m)^[\x00-\x09\x0b-\x7f]*+[\x80-\xff].*", data)
    sample = b"\n".join(lines[:500])[:SAMPLE_BYTES]
    scores = {
        page: (
            recognised(data[:SAMPLE_BYTES].decode(page.codec, "ignore")),
            _everyday_share(sample.decode(page.codec, "ignore"), page),
            page.name == home,
        )
        for page in CODE_PAGES
        if _decodes(data, page.codec)
    }
    best = max(scores, key=scores.__getitem__, default=None)
    if best and (scores[best][1] >= 0.6 or scores[best][0] > min(scores.values())[0]):
        return best

    # A general detector needs more text than a few ships' names, so it only gets the rare pages.
    from charset_normalizer import from_bytes

    if match := from_bytes(sample).best():
        return CodePage(match.encoding, "a less usual code page")
    if best is None:
        raise InputError("This is not a text file or a workbook, or its encoding is not known.")
    return best


def _everyday_share(text: str, page: CodePage) -> float:
    """How much of the text beyond ASCII looks like the page's language."""
    everyday = total = 0
    for run in FOREIGN_RUN.finditer(text):
        total += len(run[0])
        beside = text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1]
        in_word = len(run[0]) <= 2 and any(char.isalpha() for char in beside)
        if page.name == "Cyrillic":
            everyday += len(run[0]) * bool(CYRILLIC_WORD.fullmatch(run[0]))
        elif not page.everyday:
            # Accents come singly or in pairs, among plain letters.
            if in_word or len(run[0]) == 1:
                everyday += sum(char.lower() in WESTERN_LETTERS for char in run[0])
        elif not (in_word and len(run[0]) == 1):
            codes = (int.from_bytes(char.encode(page.codec, "ignore")) for char in run[0])
            everyday += sum(any(lo <= code <= hi for lo, hi in page.everyday) for code in codes)
    return everyday / max(total, 1)
