"""The syntax tree. It is only ever walked by our own evaluator."""

from collections.abc import Iterator
from dataclasses import dataclass

from ybe.errors import InputError
from ybe.notation.names import Spelling


@dataclass(frozen=True, slots=True)
class Node:
    """`operators` go with the children of a sum, product or relation, one to each."""

    kind: str
    offset: int
    children: tuple["Node", ...] = ()
    text: str = ""
    operators: tuple[str, ...] = ()
    spelling: Spelling = Spelling("")
    error: InputError | None = None  # of a function's body that could not be parsed

    def walk(self) -> Iterator["Node"]:
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack += reversed(node.children)

    def factors(self) -> Iterator["Node"]:
        """What this is a multiple of, as it is written."""
        if self.kind == "product" or self.kind == "sum" and len(self.children) == 1:
            for operator, child in zip(self.operators, self.children, strict=True):
                if operator not in ("/", "./"):
                    yield from child.factors()
        else:
            yield self


@dataclass(frozen=True)
class Statement:
    node: Node
    end: int
    in_prose: bool = False


def call(name: str, offset: int, *arguments: Node) -> Node:
    """A call that the notation itself makes, which no definition in the text can change."""
    return Node("builtin", offset, arguments, name)


def number(text: str, offset: int) -> Node:
    return Node("number", offset, text=text)


def product(operators: list[str], factors: list[Node]) -> Node:
    if len(factors) == 1:
        return factors[0]
    return Node("product", factors[0].offset, tuple(factors), operators=tuple(operators))
