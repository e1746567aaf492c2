"""Objects on their way from one sandboxed phase to the next."""

import pickle
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Sealed:
    """Arrives in the sandbox as the object that `seal` was given.

    Unpickling a SymPy expression evaluates it again, which the web process must not do to a
    user's matrix.
    """

    pickled: bytes

    def __reduce__(self) -> tuple[Any, ...]:
        return pickle.loads, (self.pickled,)


class _Outgoing(bytes):
    def __reduce__(self) -> tuple[Any, ...]:
        return Sealed, (bytes(self),)


def seal(value: object) -> Any:
    """For a phase to return: it arrives in the caller as `Sealed`."""
    return _Outgoing(pickle.dumps(value))
