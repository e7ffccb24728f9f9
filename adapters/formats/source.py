"""What a reader is given: a file's name and content, and the way to refuse it."""

import re
import warnings
from collections.abc import Iterator
from functools import cached_property

from adapters.errors import FormatError, FormatWarning, Unsupported
from adapters.formats import limits
from adapters.formats.decoding import decode, load

PIECE = 2**18  # characters that are split at a time, to bound memory
_LINE = re.compile(r"\S[^\n]*")
_DECIMAL = r"\+?([0-9]+)(?:[.,]([0-9]+))?(?:[eE]\+?([0-9]{1,2}))?"


class UnsupportedContent(FormatError, Unsupported):
    """A file may well be valid, but uses a feature or has a size that Pathmend does not take."""


class Source:
    """A file's decompressed `data` and its decoded `text`, whose lines end in `\\n`."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data

    @staticmethod
    def open(path: str) -> "Source":
        return Source(path, load(path))

    @cached_property
    def text(self) -> str:
        return decode(self.data, self.name)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield the number, from 1, and the stripped text of each line that is not blank."""
        text, number, counted = self.text, 1, 0
        for found in _LINE.finditer(text):
            number += text.count("\n", counted, found.start())
            counted = found.end()
            yield number, found[0].rstrip()

    @property
    def last_line(self) -> int:
        """The number of the last line that is not blank: where a truncated file ends."""
        return self.text.rstrip().count("\n") + 1

    def is_unended(self, line: int) -> bool:
        """Whether the file stops within this line, as one that was cut short does."""
        return not self.text.endswith("\n") and line == self.text.count("\n") + 1

    def error(self, cause: str, line: int | None = None) -> FormatError:
        return FormatError(cause, self.name, line)

    def warn(self, doubt: str, line: int | None = None) -> None:
        """Say that the file is read on a guess, or that a part of it is passed over."""
        warnings.warn(str(self.error(doubt, line)), FormatWarning, stacklevel=1)

    def limit(self, count: int, most: int, what: str, line: int | None = None) -> None:
        """Refuse the file if it has more of something than one of `limits` allows."""
        if count > most:
            cause = f"{count:,} {what} is past the limit of {most:,}"
            raise UnsupportedContent(cause, self.name, line)

    def natural(self, word: str, role: str, line: int) -> int:
        """Return a whole number that is 0 or more. `role` names it in a refusal."""
        if not (word.isdigit() and word.isascii()):
            if (digits := _whole_digits(word)) is None:
                raise self.error(f"{role} {_fault(word)}", line)
            word = digits
        if len(word) > limits.MAX_DIGITS:
            raise self.error(f"{role} has more than {limits.MAX_DIGITS} digits", line)
        return int(word)

    def integer(self, word: str, role: str, line: int) -> int:
        """As `natural`, but it may be negative."""
        negative = word[:1] in ("-", "\u2212")
        return -self.natural(word[1:], role, line) if negative else self.natural(word, role, line)


def pieces(text: str, separator: str) -> Iterator[str]:
    """Split a text at a few of its separators, which are dropped.

    A signal waits while one library call runs, so a long list is converted a piece at a time.
    """
    start = 0
    while (end := text.find(separator, start + PIECE)) >= 0:
        yield text[start:end]
        start = end + len(separator)
    yield text[start:]


def heed_signals() -> None:
    """Let Ctrl-C or an alarm through. Only interpreted code does, so a compiled loop calls this."""


def quoted(text: str) -> str:
    """Return a piece of a file for a one-line message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _whole_digits(word: str) -> str | None:
    """Return the digits of a whole number written as `12.0` or `1.20e+01`.

    `1.000` may be a thousand, and `1.2E+09` has been rounded by a spreadsheet: both give None.
    """
    if not (found := re.fullmatch(_DECIMAL, word)):
        return None
    units, fraction, shift = found[1], found[2] or "", int(found[3] or 0)
    if shift > len(fraction) or fraction[shift:].strip("0") or (fraction == "000" and not found[3]):
        return None
    return units + fraction[:shift]


def _fault(word: str) -> str:
    if not word:
        return "is missing"
    if re.fullmatch(r"[-\u2212][0-9][0-9.,]*", word):
        return f"cannot be negative, and is {quoted(word)}"
    if re.fullmatch(r"[0-9]{1,3}([.,' \xa0\u202f][0-9]{3})+", word):
        return f"is {quoted(word)}: write a whole number, without a thousands separator"
    if (found := re.fullmatch(_DECIMAL, word)) and found[3]:
        return f"is {quoted(word)}: write a whole number, with all its digits"
    if re.fullmatch(r"[0-9]*[.,][0-9]+", word):
        return f"must be a whole number, not {quoted(word)}: use a finer unit"
    return f"must be a whole number, not {quoted(word)}"
