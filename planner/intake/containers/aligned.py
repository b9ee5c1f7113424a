"""A table with no lines: words that stand in columns."""

import math
import re
from bisect import bisect
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from planner.intake.header import GUESSED_ESSENTIALS, strength
from planner.intake.headings import read_heading

DAY = re.compile(r"\d[-/.]\w+[-/.]\d")
TIME = re.compile(rf"{DAY.pattern}|\d:\d\d")
# In heights of the type: the widest space inside a cell, and between two lines of one cell.
WORD_SPACE, LINE_SPACE = 0.55, 0.45


class Word(NamedTuple):
    text: str
    left: float
    right: float
    top: float
    bottom: float

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def height(self) -> float:
        return self.bottom - self.top


Line = list[Word]


class Stretch(NamedTuple):
    left: float
    right: float
    named: bool
    filled: bool


def lines_of(words: list[Word]) -> list[Line]:
    lines: list[Line] = []
    for word in sorted(words, key=lambda word: word.middle):
        if lines and word.middle - lines[-1][0].middle < 0.3 * word.height:
            lines[-1].append(word)
        else:
            lines.append([word])
    return [sorted(line, key=lambda word: word.left) for line in lines]


class Aligner:
    """It remembers the last header, for a page that has none of its own."""

    def __init__(self) -> None:
        self.header: list[Line] = []

    @staticmethod
    def is_like_a_call(line: Line) -> bool:
        return len(_phrases(line)) > 2 and _is_timed(line)

    @staticmethod
    def holds_several_rows(cells: list[str]) -> bool:
        """Or several columns: a cell of a call has one date at most."""
        return any(len(DAY.findall(cell)) > 1 for cell in cells) and sum(map(bool, cells)) > 1

    def rows(self, words: list[Word]) -> Iterator[list[str]]:
        lines = lines_of(words)
        spans = list(_headers(lines))
        ends = [*(start for start, _ in spans), len(lines)]
        yield from self._below([], lines[: ends[0]])
        for (start, stop), end in zip(spans, ends[1:], strict=True):
            self.header = lines[start:stop]
            yield from self._below(self.header, lines[stop:end])

    def _below(self, header: list[Line], body: list[Line]) -> Iterator[list[str]]:
        calls = [line for line in body if _is_timed(line) and len(_phrases(line)) > 1]
        if not self.header or not (calls or header):
            yield from ([phrase.text for phrase in _phrases(line)] for line in body)
            return
        calls = [line for line in calls if len(_phrases(line)) > 2] or calls
        names = _names(self.header)
        borders = _borders(names, [phrase for line in calls for phrase in _phrases(line)])
        if header:
            groups = [each for line in header for each in _phrases(line) if _spans(each, header)]
            cells = _cells([names], borders, whole=True)
            yield from [_over(groups, names, borders)] * bool(groups)
            yield cells
        for row in _rows(body, borders):
            phrases = _phrases(row[0])
            if len(row) == 1 and len(phrases) == 1:
                yield _cells([phrases], borders, whole=True)
            else:
                yield _cells(row, borders)


def _phrases(line: Line) -> Line:
    phrases = line[:1]
    for word in line[1:]:
        last = phrases[-1]
        space = (word.left - last.right) / word.height
        if space < WORD_SPACE or (space < 0.65 and _is_typewritten(last, word)):
            phrases[-1] = last._replace(text=f"{last.text} {word.text}", right=word.right)
        else:
            phrases.append(word)
    return phrases


def _is_typewritten(*words: Word) -> bool:
    """In such type a space is as wide as a letter."""
    return all(abs((w.right - w.left) / len(w.text) / w.height - 0.6) < 0.01 for w in words)


def _is_timed(line: Line) -> bool:
    return any(TIME.search(word.text) for word in line)


def _gap(upper: Line, lower: Line) -> float:
    return (lower[0].top - upper[0].bottom) / lower[0].height


def _headers(lines: list[Line]) -> Iterator[tuple[int, int]]:
    """Where each header begins and ends. Its names may take up to three lines."""
    start = 0
    while start < len(lines):
        best, stop = GUESSED_ESSENTIALS - 1, start
        for end in range(start + 1, min(start + 3, len(lines)) + 1):
            last = lines[end - 1]
            if _is_timed(last) or (end > start + 1 and _gap(lines[end - 2], last) > 1):
                break
            score = _score(lines[start:end])
            wrapped = end > start + 1 and _gap(lines[end - 2], last) < LINE_SPACE
            known = any(read_heading(word.text).words for word in last)
            if score > best or (score == best and wrapped and known):
                best, stop = score, end
        # A title above the header adds nothing to it.
        if stop > start + 1 and len(_phrases(lines[start])) == 1:
            apart = _gap(lines[start], lines[start + 1]) > LINE_SPACE
            if _score(lines[start + 1 : stop]) >= best and (
                apart or not read_heading(_phrases(lines[start])[0].text).qualifiers
            ):
                stop = start
        if stop > start:
            yield start, stop
        start = max(stop, start + 1)


def _score(header: list[Line]) -> int:
    return strength([name.text for name in _names(header)])


def _overlap(one: Word, other: Word) -> bool:
    return one.left < other.right and other.left < one.right


def _spans(phrase: Word, header: list[Line]) -> bool:
    """Whether it is a group's name, above two or more others."""
    lower = (line for line in header if line[0].top > phrase.bottom - 1)
    return any(sum(_overlap(phrase, each) for each in _phrases(line)) > 1 for line in lower)


def _names(header: list[Line]) -> Line:
    """Each column's name, with its lines joined."""
    names: Line = []
    for phrase in (each for line in header for each in _phrases(line) if not _spans(each, header)):
        for place, name in enumerate(names):
            if _overlap(name, phrase):
                left, right = min(name.left, phrase.left), max(name.right, phrase.right)
                names[place] = name._replace(
                    text=f"{name.text} {phrase.text}", left=left, right=right
                )
                break
        else:
            names.append(phrase)
    return sorted(names, key=lambda name: name.left)


def _over(groups: Line, names: Line, borders: list[float]) -> list[str]:
    """A row with each group's name above each of its columns, and the others' names again."""
    over = [
        name._replace(text=" ".join(g.text for g in groups if _overlap(g, name)) or name.text)
        for name in names
    ]
    return _cells([over], borders, whole=True)


def _borders(names: Line, values: Line) -> list[float]:
    """Columns part where neither a name nor a value covers the page."""
    values = [each for each in values if sum(_overlap(each, name) for name in names) < 2]
    stretches: list[Stretch] = []
    for word, named in sorted(
        [*((n, True) for n in names), *((v, False) for v in values)], key=lambda pair: pair[0].left
    ):
        last = stretches[-1] if stretches else None
        if last and word.left < last.right and not (named and last.named):
            right = max(last.right, word.right)
            stretches[-1] = Stretch(last.left, right, last.named or named, last.filled or not named)
        else:
            stretches.append(Stretch(word.left, word.right, named, not named))
    columns: list[Stretch] = []
    for _, run in groupby(stretches, key=lambda each: each.named and each.filled):
        columns += _paired(list(run))
    return [(min(one.right, other.left) + other.left) / 2 for one, other in pairwise(columns)]


def _paired(run: list[Stretch]) -> list[Stretch]:
    """A name on the left of a wide column does not cover the figures on its right."""
    in_turn = len(run) % 2 == 0 and all(
        a.named != b.named for a, b in zip(run[::2], run[1::2], strict=True)
    )
    if in_turn:
        return [
            Stretch(a.left, b.right, True, True) for a, b in zip(run[::2], run[1::2], strict=True)
        ]
    while pairs := [
        (b.left - a.right, place)
        for place, (a, b) in enumerate(pairwise(run))
        if a.named != b.named and a.filled != b.filled
    ]:
        place = min(pairs)[1]
        run[place : place + 2] = [Stretch(run[place].left, run[place + 1].right, True, True)]
    return run


def _rows(body: list[Line], borders: list[float]) -> list[list[Line]]:
    """A cell's second line is nearer to its first than the next row is."""
    gaps = [_gap(upper, lower) for upper, lower in pairwise(body)]
    timed = [place for place, line in enumerate(body) if _is_timed(line)] or [0]
    inner = gaps[timed[0] : timed[-1]]
    # Where all lines are equally close, only their words can show that one is wrapped.
    spaced = not inner or any(LINE_SPACE <= gap < 2 for gap in inner)
    rows = [body[:1]] if body else []
    for line, gap, below in zip(body[1:], gaps, [*gaps[1:], math.inf], strict=False):
        close = gap < LINE_SPACE and not _both_begin_calls(rows[-1], line, borders)
        # In a row that is centred, a cell of two lines begins half a line above the others.
        leads_the_next = below < -0.1 < gap and any(map(_is_timed, rows[-1]))
        if close and not leads_the_next and (spaced or gap < -0.1 or _is_wrapped(line)):
            rows[-1].append(line)
        else:
            rows.append([line])
    return rows


def _both_begin_calls(row: list[Line], line: Line, borders: list[float]) -> bool:
    pairs = zip(_cells(row, borders), _cells([line], borders), strict=True)
    clock = re.compile(r"\d:\d\d")
    return any(
        pattern.search(upper) and pattern.search(lower)
        for upper, lower in pairs
        for pattern in (DAY, clock)
    )


def _is_wrapped(line: Line) -> bool:
    """Times of day under their dates. Anything else may be a ship of its own, and is listed."""
    return not any(DAY.search(w.text) for w in line) and any(
        re.fullmatch(r"\d\d?:\d\d", w.text) for w in line
    )


def _cells(lines: list[Line], borders: list[float], *, whole: bool = False) -> list[str]:
    """With `whole`, each word is a phrase, and belongs where it begins."""
    cells = [""] * (len(borders) + 1)
    for word in (word for line in lines for word in line):
        place = bisect(borders, word.left + 1 if whole else word.centre)
        joint = "" if re.search(r"\w-$", cells[place]) else " "
        cells[place] = f"{cells[place]}{joint}{word.text}".strip()
    return cells
