"""The size of the largest file. docs/server/limits.md lists these beside the limits on a plan."""

from planner.model.errors import InputError

MB = 1024 * 1024
MAX_UPLOAD_BYTES = 10 * MB
MAX_UNPACKED_BYTES = 100 * MB
MAX_ROWS = 20_000
MAX_COLUMNS = 500
# Rows that are no calls, such as titles, the header and a footer, do not count toward MAX_ROWS.
SPARE_ROWS = 100


def check_size(data: bytes, limit: int = MAX_UPLOAD_BYTES) -> None:
    if len(data) > limit:
        raise too_large(limit)


def too_large(limit: int = MAX_UPLOAD_BYTES) -> InputError:
    return InputError(f"The file is larger than the limit of {limit // MB} MB.")


def too_many_rows() -> InputError:
    return InputError(f"The file has more than the limit of {MAX_ROWS:,} rows. Split it.")


def too_many_columns() -> InputError:
    return InputError(f"The file has more than the limit of {MAX_COLUMNS} columns.")
