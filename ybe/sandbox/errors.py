"""The ways a sandboxed call can end without an answer. Each message is a sentence for a person."""


class SandboxError(Exception):
    """The call gave no answer."""


class TimeLimit(SandboxError):
    """The call ran out of time."""


class MemoryLimit(SandboxError):
    """The call ran out of memory."""


class Crashed(SandboxError):
    """The child died or raised an unexpected exception; what it printed is in `__notes__`."""


class Busy(SandboxError):
    """Every child is at work and the queue is full, or the wait was too long. Nothing was run."""
