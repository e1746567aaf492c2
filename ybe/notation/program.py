"""Statements sorted into definitions, conditions and bare expressions, and scopes over them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from ybe.notation.names import Spelling
from ybe.notation.source import Source
from ybe.notation.tree import Node, Statement, number
from ybe.notation.values import Value


@dataclass(frozen=True, eq=False)
class Definition:
    name: str
    value: Node
    start: int
    end: int
    indices: tuple[Node, ...] = ()  # R[0, 1] = … changes one entry of an earlier R


@dataclass
class Program:
    definitions: dict[str, list[Definition]] = field(default_factory=lambda: defaultdict(list))
    conditions: list[Node] = field(default_factory=list)
    expressions: list[Statement] = field(default_factory=list)


@dataclass(eq=False)
class Scope:
    program: Program
    parent: "Scope | None" = None
    bindings: dict[str, Value] = field(default_factory=dict)
    cache: dict[tuple[Definition, int], Value] = field(default_factory=dict)

    def binding(self, bindings: dict[str, Value]) -> "Scope":
        return Scope(_EMPTY, self, bindings)


_EMPTY = Program()


def sort_statements(source: Source, statements: Sequence[Statement]) -> Program:
    program = Program()
    for statement in statements:
        node = statement.node
        if node.kind == "equation":
            _sort_equation(source, program, statement)
        elif is_condition(node):
            program.conditions.append(node)
        elif node.kind == "rule" and node.children[0].kind == "name":  # "with q -> 1"
            raise source.error("A rule needs “/.” before it; or write “=”.", node.offset)
        else:
            program.expressions.append(statement)
    return program


def block_statements(node: Node) -> list[Statement]:
    return [Statement(child, max(n.offset for n in child.walk()) + 1) for child in node.children]


def is_condition(node: Node) -> bool:
    if node.kind == "list":
        return bool(node.children) and all(map(is_condition, node.children))
    return (
        node.kind == "relation"
        or (node.kind == "builtin" or node.kind == "call")
        and (node.text in ("Eq", "Ne", "isclose", "allclose"))
    )


def _sort_equation(source: Source, program: Program, statement: Statement) -> None:
    *sides, value = statement.node.children
    if is_condition(value):
        program.conditions.append(value)
        return
    if len(sides) == 1 and not _is_target(sides[0]) and _is_target(value) and _has_rows(sides[0]):
        sides, value = [value], sides[0]
    is_named = _is_target(sides[0]) and not _is_special_value(source, sides[0])
    if not is_named and any(map(_has_rows, [*sides, value])):
        source.remark("The last side of the equation is read as the matrix, whatever the first is.")
        program.expressions.append(Statement(value, statement.end))
        return
    for side in sides:
        if value.operators == ("±",):  # ε = ±1 is the condition ε² = 1
            squares = [
                Node("product", n.offset, (n, n), operators=("*", "*"))
                for n in (side, *value.children)
            ]
            program.conditions.append(_equality(*squares))
        elif _is_target(side) and not _is_special_value(source, side):
            _define(source, program, side, value, statement)
        elif _has_rows(value) or _has_rows(side):
            source.remark("Of a chain of equal matrices, only the last is read.")
        else:
            program.conditions.append(_equality(side, value))


def _is_special_value(source: Source, node: Node) -> bool:
    """a(0) = 1 in a paper states a condition; in a program it sets an entry."""
    are_numbers = all(child.kind == "number" for child in node.children)
    return node.kind == "call" and are_numbers and not source.is_code


def _equality(left: Node, right: Node) -> Node:
    return Node("relation", left.offset, (left, right), "=", ("", "=="))


def _has_rows(node: Node) -> bool:
    return any(n.kind == "grid" or n.kind == "list" and len(n.children) > 3 for n in node.walk())


def _is_target(node: Node) -> bool:
    if node.kind == "list":
        return all(map(_is_target, node.children))
    return node.kind in ("name", "call", "index") or superscripted(node) is not None


def superscripted(node: Node) -> Spelling | None:
    """σ^x or S^z as a name."""
    if node.kind != "power":
        return None
    base, label = node.children
    is_label = base.kind == label.kind == "name" and label.text in ("x", "y", "z")
    return base.spelling.marked(label.text) if is_label and base.spelling.base in _SPINS else None


_SPINS = ("sigma", "tau", "S", "s", "J")


def _define(source: Source, program: Program, target: Node, value: Node, at: Statement) -> None:
    name = target.text
    indices: tuple[Node, ...] = ()
    numbered = bool(target.children) and all(child.kind == "number" for child in target.children)
    if target.kind == "list":
        _unpack(source, program, target, value, at)
        return
    if spelling := superscripted(target):
        name = spelling.name
    elif target.kind == "index":
        while target.kind == "index":
            target, indices = target.children[0], target.children[1:] + indices
        name = target.text
    elif target.kind == "call" and numbered:
        indices = target.children
    elif target.kind == "call":
        value = Node("lambda", target.offset, (*target.children, value))
    if indices and not any(not d.indices for d in program.definitions.get(name, ())):
        if target.kind == "index" or not all(index.kind == "number" for index in indices):
            raise source.error(f"{name} is not defined before this.", target.offset)
        name, indices = Spelling(name, tuple(index.text for index in indices)).name, ()  # a[1] = …
    program.definitions[name].append(Definition(name, value, at.node.offset, at.end, indices))


def _unpack(source: Source, program: Program, names: Node, values: Node, at: Statement) -> None:
    if values.kind == "call" and source.notation == "python":
        items = (number(str(k), values.offset) for k in range(len(names.children)))
        parts = tuple(Node("index", values.offset, (values, item)) for item in items)
        values = Node("list", values.offset, parts)
    if values.kind != "list" or len(values.children) != len(names.children):
        count = len(names.children)
        raise source.error(f"These {count} names need {count} values.", names.offset)
    for name, value in zip(names.children, values.children, strict=True):
        _define(source, program, name, value, at)
