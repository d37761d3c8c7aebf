"""Rows as lines of tab-separated fields."""

from collections.abc import Iterable
from typing import Any

RULES = (r"A field without tabs or line ends is printed as it is, never quoted. In any other, tab,"
         r" line feed, carriage return and backslash become \t, \n, \r and \\. NULL is an empty"
         r" field. A BLOB is printed as UTF-8 text, with \xNN for each byte that is not.")

_ESCAPES = str.maketrans({"\t": r"\t", "\n": r"\n", "\r": r"\r", "\\": r"\\"})


def _escaped(text: str) -> str:
    # Quotes and backslashes are quality values, so they alone call for no escape.
    return text.translate(_ESCAPES) if "\t" in text or "\n" in text or "\r" in text else text


def _field(value: Any) -> str:
    if isinstance(value, bytes):
        # Escapes come first, so that the backslash of \xNN is not doubled.
        return _escaped(value.decode("latin-1")).encode("latin-1").decode(errors="backslashreplace")
    return "" if value is None else _escaped(str(value))


def line(values: Iterable[Any]) -> str:
    return "\t".join(map(_field, values)) + "\n"
