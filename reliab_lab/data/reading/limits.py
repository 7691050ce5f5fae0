"""How large a file may be. A million records fit well within these."""

from reliab_lab.errors import InputError

FILE_BYTES = 50_000_000
UNPACKED_BYTES = 200_000_000
CELLS = 10_000_000


def refuse_above(size: int, limit: int, name: str, what: str) -> None:
    if size > limit:
        shown = f"{limit // 1_000_000} million cells" if limit == CELLS else f"{limit // 1_000_000} MB"
        raise InputError(
            f"{name} is too large: {what} exceeds the limit of {shown}. Keep only the rows and columns that are "
            "needed, or merge equal rows with a count column."
        )
