"""A file that was copied out of a chat or a manual, with the marks around it."""

import re

from planner.model.errors import InputError

_FENCE = re.compile(r"^[ \t]*(```|~~~)", re.M)


def refuse_a_code_fence(text: str) -> None:
    """For text that could not be parsed. In a good file, such a line is part of a string."""
    if fence := _FENCE.search(text):
        line = text.count("\n", 0, fence.start()) + 1
        raise InputError(
            f"Line {line} has the mark of a Markdown code block, {fence[1]}. "
            "Keep only the lines inside the block."
        )
