"""Read an R-matrix in the notation that it was pasted in, and write it for other systems."""

from ybe.notation.encoding import decode
from ybe.notation.exports import FORMATS, write
from ybe.notation.options import OPTION_NAMES, Choice, Guess, Options, Reading
from ybe.notation.printing import latex
from ybe.notation.reader import read, read_expression

__all__ = [
    "FORMATS",
    "OPTION_NAMES",
    "Choice",
    "Guess",
    "Options",
    "Reading",
    "decode",
    "latex",
    "read",
    "read_expression",
    "write",
]
