"""The errors that input can cause. Each message is a sentence for the person who typed it."""


class InputError(ValueError):
    """Input that cannot be used; `line` and `column` count from 1 where a place is known."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class LimitError(InputError):
    """Input past a stated limit, which the message names."""
