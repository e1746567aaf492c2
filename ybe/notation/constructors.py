"""The functions with which each system builds a matrix: Matrix, kron, diag, SparseArray, …"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import TYPE_CHECKING

import sympy
from sympy import Expr

from ybe.errors import InputError
from ybe.notation.matrices import direct_sum, transpose
from ybe.notation.meanings import pauli
from ybe.notation.tree import Node
from ybe.notation.values import (
    Closure,
    Condition,
    Items,
    Matrix,
    Rule,
    Unit,
    Value,
    check_size,
    diagonal,
)
from ybe.notation.vocabulary import scalar_function

if TYPE_CHECKING:
    from ybe.notation.evaluator import Context, Evaluator

_TYPES = frozenset(
    "complex float int object complex128 complex64 float64 cdouble ComplexF64 Float64 Int Int64 "
    "Num Sym SR QQ ZZ CC RR CDF RDF QQbar".split()
)
_HARMLESS_KEYWORDS = ("dtype", "datatype", "sparse", "copy", "evaluate", "unpack", "simultaneous")


@dataclass(frozen=True)
class Call:
    evaluator: "Evaluator"
    name: str
    arguments: tuple[Node, ...]
    context: "Context"
    offset: int

    def takes(self, least: int, most: int | None = None) -> tuple[Node, ...]:
        if not least <= len(self.arguments) <= (most or least):
            raise InputError(f"{self.name} cannot be read with {len(self.arguments)} arguments.")
        return self.arguments

    def matrices(self, least: int, most: int | None = None) -> list[Matrix]:
        return [self.evaluator.matrix(node, self.context) for node in self.takes(least, most)]

    def scalars(self, least: int, most: int | None = None) -> list[Expr]:
        return [self.evaluator.scalar(node, self.context) for node in self.takes(least, most)]

    def value(self, node: Node) -> Value:
        return self.evaluator.value(node, self.context)

    def shape(self, nodes: Sequence[Node]) -> tuple[int, int]:
        """From (n), (n, m) or ((n, m))."""
        if len(nodes) == 1 and nodes[0].kind == "list":
            nodes = nodes[0].children
        sizes = [self.evaluator.integer(node, self.context) for node in nodes]
        if not 1 <= len(sizes) <= 2 or min(sizes) < 1:
            raise InputError(f"{self.name} needs a number of rows and of columns here.")
        check_size(sizes[0], sizes[-1])
        return sizes[0], sizes[-1]


_TABLE: dict[str, Callable[[Call], Value]] = {}


def _named(names: str) -> Callable[[Callable[[Call], Value]], Callable[[Call], Value]]:
    def register(function: Callable[[Call], Value]) -> Callable[[Call], Value]:
        _TABLE.update(dict.fromkeys(names.split(), function))
        return function

    return register


def _key(name: str) -> str:
    return name.lower().replace("_", "").replace(".", "")


def is_constructor(name: str) -> bool:
    return len(name) > 1 and _key(name) in _TABLE and (len(name) > 2 or name in ("Eq", "Ne"))


def construct(evaluator: "Evaluator", node: Node, context: "Context") -> Value:
    from ybe.notation.functions import apply_function

    name = node.text.lstrip(".")
    if function := scalar_function(name):
        return apply_function(evaluator, function, node, context)
    if _key(name) not in _TABLE:
        raise InputError(f"The function {name[:40]} is not one that can be read.")
    arguments = []
    for argument in node.children:
        if argument.kind == "equation" and name != "subs":
            if argument.children[0].text not in _HARMLESS_KEYWORDS:
                raise evaluator.source.error("This option cannot be read.", argument.offset)
        elif argument.text not in _TYPES or argument.children or len(node.children) == 1:
            arguments.append(argument)
    return _TABLE[_key(name)](Call(evaluator, name, tuple(arguments), context, node.offset))


@_named(
    "s n sym sympify integer float sr qq sparse full normal copy astype tolist doit asexplicit "
    "asimmutable evaluate simplify fullsimplify simplifyfull trigsimp expand factor together cancel "
    "matrixform traditionalform tableform print println display disp pprint pretty show return "
    "block bmat arrayflatten blockmatrix"
)
def _same(call: Call) -> Value:
    return call.value(*call.takes(1))


@_named("matrix array asarray asmatrix mat tensor immutablematrix sparsematrix qobj")
def _matrix(call: Call) -> Value:
    *sizes, data = call.takes(1, 4)
    evaluator = call.evaluator
    if sizes and sizes[0].kind == "name" and "(" not in sizes[0].text:
        first = call.value(sizes[0])
        if sizes[0].text == "I":  # Julia's Matrix(I, 4, 4)
            evaluator.meanings.as_identity(sympy.I, sizes[0])
            return _identity(replace(call, arguments=call.arguments[1:]))
        sizes = sizes if isinstance(first, sympy.Integer) else sizes[1:]  # Sage's ring
    if data.kind == "number":
        return _zeros(replace(call, arguments=(*sizes, data)))
    value = call.value(data)
    if not sizes:
        return value
    rows, columns = call.shape(sizes)
    if isinstance(value, Closure):
        return _tabulated(call, value, rows, columns)
    return _reshaped(call, value, rows, columns)


def _tabulated(call: Call, closure: Closure, rows: int, columns: int) -> Matrix:
    from ybe.notation.definitions import enter, first_index, parameter_name

    evaluator, context = call.evaluator, call.context.as_entry
    names, matrix = [parameter_name(p) for p in closure.parameters], Matrix(rows, columns, {})
    entries = {}
    for key in matrix.keys():
        indices = (sympy.Integer(k + first_index(evaluator)) for k in key)
        entries[key] = enter(evaluator, closure, dict(zip(names, indices, strict=False)), context)
    return _reshaped(call, Items(tuple(entries.values()), call.offset), rows, columns)


def _reshaped(call: Call, value: Value, rows: int, columns: int) -> Matrix:
    is_flat = isinstance(value, Items) and not any(isinstance(x, Items) for x in value.items)
    if isinstance(value, Items) and is_flat:
        if len(value.items) != rows * columns:
            count = len(value.items)
            raise InputError(f"{count} entries do not fill a matrix of {rows}×{columns}.")
        starts = range(0, rows * columns, columns)
        value = Items(tuple(Items(value.items[k : k + columns], 0) for k in starts), call.offset)
    matrix = call.evaluator.as_operand(value, call.offset, call.context)
    if not isinstance(matrix, Matrix) or (matrix.rows, matrix.columns) != (rows, columns):
        raise InputError(f"The entries do not make a matrix of {rows}×{columns}.")
    return matrix


@_named("reshape arrayreshape partition")
def _reshape(call: Call) -> Value:
    data, *sizes = call.takes(2, 3)
    rows, columns = call.shape(sizes)
    if call.evaluator.source.notation not in ("matlab", "julia"):
        return _reshaped(call, call.value(data), rows, columns)
    flat = Items(tuple(call.evaluator.items(data, call.context)), call.offset)
    return transpose(_reshaped(call, flat, columns, rows))  # these fill column by column


@_named("eye identity identitymatrix qeye speye")
def _identity(call: Call) -> Value:
    rows, columns = call.shape(call.arguments)
    return Matrix(rows, columns, {(k, k): sympy.S.One for k in range(min(rows, columns))})


@_named("zeros zeromatrix spzeros")
def _zeros(call: Call) -> Value:
    return Matrix(*call.shape(call.arguments), {})


@_named("constantarray")
def _constant_array(call: Call) -> Value:
    entry, size = call.takes(2)
    empty, value = Matrix(*call.shape([size]), {}), call.evaluator.scalar(entry, call.context)
    return replace(empty, entries=dict.fromkeys(empty.keys(), value))


@_named("diag diagm diagonal diagonalmatrix blkdiag blockdiag blockdiagonalmatrix directsum")
def _diagonal(call: Call) -> Value:
    evaluator, context = call.evaluator, call.context.among(len(call.arguments))
    values = [evaluator.value(node, context) for node in call.takes(1, 25)]
    first = values[0]
    if isinstance(first, Items) and not any(isinstance(item, Items) for item in first.items):
        if len(values) > 1:
            raise InputError(f"{call.name} of a list and more cannot be read.")
        values = list(first.items)
    elif isinstance(first, Matrix) and len(values) == 1:
        if first.columns > 1:
            raise InputError(f"{call.name} of a whole matrix cannot be read.")
        values = [first[k, 0] for k in range(first.rows)]
    blocks = [evaluator.as_operand(value, call.offset, context) for value in values]
    if not blocks:
        raise InputError(f"{call.name} has no entries.")
    sized = [evaluator.meanings.sized(b) if isinstance(b, Unit) else b for b in blocks]
    return direct_sum([b if isinstance(b, Matrix) else diagonal([b]) for b in sized])


@_named("sparsearray")
def _sparse_array(call: Call) -> Value:
    rules, *size = call.takes(1, 2)
    entries: dict[tuple[int, int], Expr] = {}
    for rule in call.evaluator.items(rules, call.context):
        if isinstance(rule, Items) and not size:
            return call.value(rules)
        place = rule.old.items if isinstance(rule, Rule) and isinstance(rule.old, Items) else ()
        is_place = len(place) == 2 and all(isinstance(k, sympy.Integer) and k > 0 for k in place)
        if not (is_place and isinstance(rule, Rule) and isinstance(rule.new, Expr)):
            raise InputError("SparseArray can be read only with rules like {1, 2} -> entry.")
        entries.setdefault((int(place[0]) - 1, int(place[1]) - 1), rule.new)  # type: ignore
    extent = [1 + max((key[axis] for key in entries), default=0) for axis in (0, 1)]
    rows, columns = call.shape(size) if size else extent
    if extent[0] > rows or extent[1] > columns:
        raise InputError(f"An entry lies outside the matrix of {rows}×{columns}.")
    return Matrix(rows, columns, entries)


@_named("kron kroneckerproduct tensorproduct")
def _kron(call: Call) -> Value:
    evaluator, factors = call.evaluator, []
    if call.name == "TensorProduct" and evaluator.source.notation == "mathematica":
        raise InputError("TensorProduct gives no matrix in Mathematica. Write KroneckerProduct.")
    for node in call.takes(2, 4):
        factor = evaluator.operand(node, call.context.as_tensor_factor)
        if isinstance(factor, Expr):
            is_one = any(part.text == "1" for part in node.factors())
            unit = evaluator.meanings.as_identity(factor, node) or (is_one and Unit(factor))
            if not unit:
                message = "This factor of a tensor product is not a matrix. Define it as one."
                raise evaluator.source.error(message, node.offset)
            factor = unit
        factors.append(evaluator.meanings.sized(factor) if isinstance(factor, Unit) else factor)
    return reduce(evaluator.algebra.kron, factors)


@_named("paulimatrix msigma")
def _pauli(call: Call) -> Value:
    matrix = pauli(str(call.evaluator.integer(*call.takes(1), call.context)))
    if matrix is None:
        raise InputError("The Pauli matrices are numbered 0 to 3.")
    return matrix


@_named("dot matmul")
def _dot(call: Call) -> Value:
    return reduce(call.evaluator.algebra.times, call.matrices(2, 8))  # type: ignore[arg-type]


@_named("transpose t")
def _transpose(call: Call) -> Value:
    return transpose(*call.matrices(1))


@_named("adjoint conjugatetranspose")
def _adjoint(call: Call) -> Value:
    algebra, value = call.evaluator.algebra, call.evaluator.operand(*call.takes(1), call.context)
    if not isinstance(value, Matrix):
        raise InputError("A prime on a scalar is ambiguous: it may be a name or a conjugate.")
    return algebra.map(transpose(value), lambda entry: algebra.apply(sympy.conjugate, [entry]))


@_named("inv inverse matrixinverse")
def _inverse(call: Call) -> Value:
    return call.evaluator.algebra.reciprocal(call.evaluator.operand(*call.takes(1), call.context))


@_named("matrixpower mpower")
def _matrix_power(call: Call) -> Value:
    base, exponent = call.takes(2)
    evaluator, context = call.evaluator, call.context
    matrix = evaluator.matrix(base, context)
    return evaluator.algebra.matrix_power(matrix, evaluator.scalar(exponent, context))


@_named("expm matrixexp matrixexponential")
def _exponential(call: Call) -> Value:
    return call.evaluator.algebra.exponential(*call.matrices(1))


@_named("rational fraction divide")
def _rational(call: Call) -> Value:
    algebra, (numerator, *denominator) = call.evaluator.algebra, call.scalars(1, 2)
    return algebra.multiply([numerator, *map(algebra.inverse, denominator)])


@_named("half")
def _half(call: Call) -> Value:
    call.takes(0)
    return sympy.S.Half


@_named("complex")
def _complex(call: Call) -> Value:
    algebra, (real, *imaginary) = call.evaluator.algebra, call.scalars(1, 2)
    return algebra.add([real, *(algebra.multiply([sympy.I, part]) for part in imaginary)])


@_named("pow power")
def _power(call: Call) -> Value:
    return call.evaluator.algebra.power(*call.scalars(2))


@_named("kroneckerdelta")
def _delta(call: Call) -> Value:
    first, second = (call.evaluator.integer(node, call.context) for node in call.takes(2))
    return sympy.Integer(first == second)


@_named("ellipfun")
def _ellipfun(call: Call) -> Value:
    kind, *arguments = call.takes(3)
    if kind.kind != "name" or not scalar_function(kind.text):
        raise InputError("ellipfun needs the name of a Jacobi function.")
    return call.value(Node("builtin", call.offset, tuple(arguments), kind.text, ("parameter",)))


@_named("range")
def _range(call: Call) -> Value:
    *start, stop = (call.evaluator.integer(node, call.context) for node in call.takes(1, 2))
    first = int(call.evaluator.source.notation != "python")
    return _integers(call, start[0] if start else first, stop + first)


def _integers(call: Call, start: int, stop: int) -> Items:
    call.evaluator.algebra.spend(max(0, stop - start))
    return Items(tuple(map(sympy.Integer, range(start, stop))), call.offset)


@_named("table")
def _table(call: Call) -> Items:
    body, iterator, *inner = call.takes(2, 5)
    evaluator, parts = call.evaluator, iterator.children
    if iterator.kind != "list" or not 2 <= len(parts) <= 3 or parts[0].kind != "name":
        raise evaluator.source.error("This range cannot be read.", iterator.offset)
    values = call.value(parts[1])
    if not isinstance(values, Items):
        *start, stop = (evaluator.integer(part, call.context) for part in parts[1:])
        values = _integers(call, start[0] if start else 1, stop + 1)
    contexts = (call.context.binding({parts[0].text: value}) for value in values.items)
    calls = (replace(call, arguments=(body, *inner), context=context) for context in contexts)
    return Items(tuple(_table(c) if inner else c.value(body) for c in calls), call.offset)


@_named("sum total")
def _sum(call: Call) -> Value:
    evaluator = call.evaluator
    if evaluator.source.notation == "mathematica" and len(call.arguments) > 1:
        terms: Sequence = _table(call).items
        for _ in call.arguments[2:]:
            terms = [term for row in terms for term in row.items]
    else:
        terms = evaluator.items(*call.takes(1), call.context)
    operands = [evaluator.as_operand(term, call.offset, call.context) for term in terms]
    return evaluator.algebra.total(operands)


@_named("module with")
def _module(call: Call) -> Value:
    variables, body = call.takes(2)
    settings = [node for node in variables.children if node.kind == "equation"]
    statements = body.children if body.kind == "block" else (body,)
    return call.value(Node("block", call.offset, (*settings, *statements)))


@_named("subs replaceall")
def _subs(call: Call) -> Value:
    subject, *rest = call.takes(2, 26)
    if len(rest) == 2 and rest[0].kind != "equation":
        pairs = [tuple(rest)]
    elif call.name == "ReplaceAll":
        return call.value(Node("replace", call.offset, call.arguments[:2]))
    else:
        items = rest[0].children if rest[0].kind == "list" and len(rest) == 1 else rest
        pairs = [item.children if item.kind in ("list", "equation") else () for item in items]
    for pair in pairs:  # one after another, as SymPy does
        if len(pair) != 2:
            raise InputError("subs can be read only with a symbol and its value.")
        subject = Node("replace", call.offset, (subject, Node("rule", call.offset, pair)))
    return call.value(subject)


@_named("eq ne isclose")
def _relation(call: Call) -> Value:
    algebra, (left, right) = call.evaluator.algebra, call.scalars(2)
    difference = algebra.add([left, algebra.negate(right)])
    return Condition(difference, "!=" if call.name == "Ne" else "==", call.offset)
