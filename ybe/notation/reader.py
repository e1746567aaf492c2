"""Text in, R-matrix out."""

import re

from ybe.errors import InputError
from ybe.matrix import RMatrix
from ybe.notation.options import Options, Reading


def read(text: str, options: Options = Options()) -> Reading:  # noqa: B008
    rows = re.findall(r"[\[{]([^\[\]{}]*)[\]}]", text.replace("^", "**"))
    cells = [row.split(",") for row in rows]
    if len({len(row) for row in cells}) != 1:
        raise InputError("The text is not a list of rows of equal length.")
    return Reading(RMatrix.from_rows(cells), "python")
