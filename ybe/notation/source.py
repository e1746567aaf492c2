"""The text being read, and what has been learnt and guessed about it."""

from dataclasses import dataclass, field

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
    guesses: list[Guess] = field(default_factory=list)

    @property
    def is_code(self) -> bool:
        """Whether statements run in order, rather than hold all at once as in a paper."""
        return self.notation not in ("latex", "plain")

    def line(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def error(self, message: str, offset: int, kind: type[InputError] = InputError) -> InputError:
        offset = min(offset, len(self.text))
        line, column = self.line(offset), offset - self.text.rfind("\n", 0, offset)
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
