"""The search for all solutions R(u) through a constant one: see docs/algorithm.md."""

from ybe.search.ansatz import PRESETS, Ansatz, ansatz
from ybe.search.family import Family
from ybe.search.graph import Node, Result, resume, run
from ybe.search.limits import Limits
from ybe.search.reduction import Kept, reduce_families
from ybe.search.seed import SeedError, fix_parameters
from ybe.search.vertex import Child, Step, Vertex, root, step

__all__ = [
    "PRESETS",
    "Ansatz",
    "Child",
    "Family",
    "Kept",
    "Limits",
    "Node",
    "Result",
    "SeedError",
    "Step",
    "Vertex",
    "ansatz",
    "fix_parameters",
    "reduce_families",
    "resume",
    "root",
    "run",
    "step",
]
