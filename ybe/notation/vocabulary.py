"""Words that the reader knows: scalar functions in each system's spelling, and English."""

import re
from keyword import iskeyword
from unicodedata import is_normalized

from sympy import Symbol

from ybe.errors import InputError
from ybe.expressions import FUNCTIONS, dumps
from ybe.notation.names import GREEK


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


JACOBI = frozenset(a + b for a in "scdn" for b in "scdn" if a != b) | {"snh"}
_ALIASES = (
    {"ln": "log", "sh": "sinh", "ch": "cosh", "th": "tanh", "cth": "coth", "tg": "tan"}
    | {"ctg": "cot", "cotan": "cot", "cosec": "csc", "cosech": "csch", "conj": "conjugate"}
    | {"real": "re", "imag": "im", "productlog": "LambertW", "ellipk": "elliptic_k"}
    | {"elliptick": "elliptic_k", "cis": "cis", "cbrt": "cbrt"}
    | {name.lower(): name for name in FUNCTIONS}
    | {f"arc{name[1:]}": name for name in FUNCTIONS if name[0] == "a" and name[1:] in FUNCTIONS}
    | {f"ar{name}": f"a{name}" for name in ("sinh", "cosh", "tanh", "coth")}
    | {f"{prefix}{name}": name for name in JACOBI for prefix in ("", "jacobi", "jacobi_")}
)
# Symbols as often as functions: these are functions only with an argument after them.
TWO_FACED = JACOBI | {"sh", "ch", "th", "cth", "tg", "ln", "re", "im", "gamma", "real", "sec"}

# Of those, the ones that are not taken for two letters multiplied, as cd(a + b) would be.
COMMON_SHORT = words("sn cn dn sh ch th ln")

_SPECIAL = re.compile(
    r"(var)?theta_?[0-9]+|vartheta|Theta[0-9]?|wp|zeta|Gamma_\w+|jtheta|(jacobi|elliptic)_?theta.*"
)

CONNECTIVES = words(
    "where with and here let for define set such that subject to then if we have by in which "
    "provided given"
)
ENGLISH = CONNECTIVES | words(
    "the is are of as at be on it an all any our its this these from has was also can take "
    "form case free read reads find get use one two six so"
)
# Skipping one of these would change the matrix or its conditions.
OPERATIVE = words(
    "times plus minus divided multiplied squared transposed or replaced otherwise except unless "
    "mod modulo"
)
KEYWORDS = words(
    "def return function end assert for in if else elif elseif while break continue lambda"
)
_TAKEN = words("e i j pi gamma mod inf nan oo zoo np sp mpmath complex constraints")
ABBREVIATIONS = words("lam la eps th al ga om sig kap del ph id ans rap tol val")


def scalar_function(name: str) -> str | None:
    """The name in `ybe.expressions.FUNCTIONS`, or of a Jacobi quotient, that `name` stands for."""
    return _ALIASES.get(name.lower())


def is_special(name: str) -> bool:
    """Whether name(…) is usually a special function that the reader does not support."""
    return bool(_SPECIAL.fullmatch(name))


def is_mathematical(word: str) -> bool:
    return word in GREEK or scalar_function(word) is not None or word.lower() == "diag"


def is_undefined_number(name: str) -> bool:
    names = "nan inf infinity complexinfinity indeterminate oo zoo undefined null none true false"
    return name.lower() in names.split() or name == "NA"


def is_reserved(name: str) -> bool:
    """Whether some notation, or an export, gives the name a meaning of its own."""
    is_function = scalar_function(name) is not None
    return name[0].isupper() or is_function or iskeyword(name) or name in _TAKEN | KEYWORDS


def plain_name(name: str) -> str:
    """The symbol's own name, without the underscore that protected it."""
    if not name.isidentifier() or not is_normalized("NFKC", name):
        raise InputError(f"{name!r} cannot be the name of a symbol.")
    bare = name.removesuffix("_")
    is_escaped = bare not in ("", name) and (is_reserved(bare) or dumps(Symbol(bare)) == name)
    return bare if is_escaped else name
