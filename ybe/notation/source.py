"""The text being read, and what has been learnt and guessed about it."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from ybe.errors import InputError, LimitError
from ybe.matrix import Precision
from ybe.notation.options import Choice, Guess, Options, spell


@dataclass
class Source:
    """Every stage keeps offsets into `text`, so that an error can name its line and column."""

    text: str
    notation: str
    options: Options
    precision: Precision | None = None  # as an export declares it
    symbols: set[str] = field(default_factory=set)  # declared by syms, symbols(), var()
    functions: set[str] = field(default_factory=set)  # declared by Function()
    indexed: set[str] = field(default_factory=set)  # only ever given whole numbers: a[1]
    guesses: list[Guess] = field(default_factory=list)

    @property
    def is_code(self) -> bool:
        """Whether statements run in order, rather than hold all at once as in a paper."""
        return self.notation not in ("latex", "plain")

    @cached_property
    def is_entrywise(self) -> bool:
        """Whether * and ^ act on each entry of a matrix, as in Mathematica and NumPy."""
        has_arrays = re.search(r"\b(np|numpy)\.|\barray\(", self.text) and "atrix(" not in self.text
        return self.notation == "mathematica" or (self.notation == "python" and bool(has_arrays))

    @cached_property
    def call_bracket(self) -> str:
        """Mathematica's braces are also typed by hand, around sin(u) and f(u)."""
        return "[" if self.notation == "mathematica" and "[" in self.text else "("

    def line(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def column(self, offset: int) -> int:
        return offset - self.text.rfind("\n", 0, offset)

    def error(self, message: str, offset: int, kind: type[InputError] = InputError) -> InputError:
        offset = min(offset, len(self.text))
        line, column = self.line(offset), self.column(offset)
        return kind(f"Line {line}, column {column}: {message}", line, column)

    def limit(self, message: str, offset: int) -> InputError:
        return self.error(message, offset, LimitError)

    def guess(self, option: str, value: object, sentence: str, /, **choices: str) -> None:
        offered = tuple(Choice(*choice) for choice in choices.items())
        self._add(Guess(option, spell(value), sentence, offered))

    def remark(self, sentence: str) -> None:
        self._add(Guess("", "", sentence))

    def _add(self, guess: Guess) -> None:
        if guess not in self.guesses and sum(g.option == guess.option for g in self.guesses) < 12:
            self.guesses.append(guess)


def quote(text: str, length: int = 60) -> str:
    """A piece of the user's text, short enough for a sentence."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text[: 8 * length]).split())
    return f"“{text if len(text) <= length else text[: length - 1] + '…'}”"
