"""From a source to its statements: find the tokens, cut them apart, and set prose aside."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial

from ybe.errors import InputError, LimitError
from ybe.notation.brackets import Bracket, match_brackets
from ybe.notation.calls import mark_calls
from ybe.notation.grids import Grid, find_grid
from ybe.notation.lexer import lex
from ybe.notation.names import Spelling
from ybe.notation.parser import Parser
from ybe.notation.pretty import find_pretty
from ybe.notation.source import Source, quote
from ybe.notation.tex import TeXLexer
from ybe.notation.tokens import INFIX, RELATIONS, SIGNS, Space, Token
from ybe.notation.tree import Node, Statement
from ybe.notation.vocabulary import CONNECTIVES, OPERATIVE
from ybe.notation.words import classify_words

Span = tuple[int, int]


def tokenize(source: Source) -> list[Token]:
    is_latex = source.notation == "latex"
    scan = TeXLexer(source).lex if is_latex else partial(lex, source)
    grid = (None if is_latex else find_pretty(source)) or find_grid(source)
    tokens = _around(source, grid, scan) if grid else scan(source.text, 0)
    return _join_pauli_vectors(tokens if is_latex else classify_words(source, tokens))


def _around(source: Source, grid: Grid, scan: Callable[[str, int], list[Token]]) -> list[Token]:
    for remark in grid.remarks:
        source.remark(remark)
    tokens = scan(source.text[: grid.start], 0)
    matrix = [*scan(*grid.head), Token("begin", "", grid.rows[0][0].offset)]
    matrix[0].space = Space.GAP
    for row in grid.rows:
        for cell in row:
            entry = (
                scan(f"{{{cell.text}}}", cell.offset - 1) if _is_tex(source, cell.text) else None
            )
            matrix += [*(entry or scan(*cell)), Token("&", "", cell.offset + len(cell.text))]
        matrix[-1].kind = "row"
    after = scan(source.text[grid.end :], grid.end)
    if after:
        after[0].space = Space.GAP
    return [*tokens, *matrix, Token("finish", "", grid.end), *after]


def _is_tex(source: Source, cell: str) -> bool:
    return source.notation == "latex" and bool(re.search("[A-Za-z]{2}", cell))


def _join_pauli_vectors(tokens: list[Token]) -> list[Token]:
    """The scalar product of two vectors of Pauli matrices, as one name."""
    joined: list[Token] = []
    for token in tokens:
        joined.append(token)
        if _is_pauli_vector(token) and len(joined) > 2:
            first, operator, _ = joined[-3:]
            if _is_pauli_vector(first) and operator.kind in ("·", "⊗", ".", "*"):
                first.respell(Spelling("sigma", ("dot",), ("sigma",)))
                del joined[-2:]
    return joined


def _is_pauli_vector(token: Token) -> bool:
    return token.spelling.base == "sigma" and token.spelling.marks in (("vec",), ("bold",))


def json_tokens(source: Source) -> tuple[list[Token], dict]:
    """Our JSON as the statements R = entries; constraint == 0; nonzero != 0."""
    try:
        data = json.loads(source.text, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise source.error(f"This is not valid JSON: {error.msg.lower()}.", error.pos) from None
    rows = next((data[key] for key in ("entries", "rows", "matrix", "R") if key in data), None)
    conditions = [(data.get("constraints", []), "=="), (data.get("nonzero", []), "!=")]
    lists = [*rows, *(items for items, _ in conditions)] if isinstance(rows, list) else [None]
    if not all(
        isinstance(items, list) and all(isinstance(x, str) for x in items) for items in lists
    ):
        raise InputError('JSON needs "entries": a list of rows, each a list of expressions.')
    place = 0

    def scan(text: str, end: str) -> list[Token]:
        nonlocal place
        place = max(place, source.text.find(text, place, place + 2000 + len(text)))
        inside = classify_words(source, lex(source, text, place))
        return [Token("(", '"', place), *inside, Token(")", '"', place), Token(end, end, place)]

    tokens = [Token("begin", "", 0)]
    for row in rows or ():
        tokens += [token for entry in row for token in scan(entry, "&")][:-1]
        tokens.append(Token("row", "]", place))
    tokens.append(Token("finish", "", place))
    for items, relation in conditions:
        for item in items:
            tokens += [Token(";", ";", place), *scan(item, relation), Token("number", "0", place)]
    return tokens, data


def parse(source: Source, tokens: list[Token]) -> list[Statement]:
    brackets = match_brackets(source, tokens)
    mark_calls(source, tokens, brackets)
    return _Statements(source, tokens, brackets).read()


class _Statements:
    def __init__(self, source: Source, tokens: list[Token], brackets: dict[int, Bracket]) -> None:
        self.source, self.tokens, self.brackets = source, tokens, brackets
        self.parser = Parser(source, tokens, brackets)
        self.lines = [0]  # of each token
        for token in tokens[1:]:
            self.lines.append(self.lines[-1] + (token.space == Space.LINE))
        words = [k for k, token in enumerate(tokens) if token.kind == "prose"]
        self.prose_lines = {self.lines[k] for k in words}
        self.unread: list[Span] = [(k, k + 1) for k in words]

    def read(self) -> list[Statement]:
        statements = self._block(iter(self._spans()), None)
        self._report_unread()
        return statements

    def _top_level(self, start: int, end: int) -> Iterator[int]:
        while start < end:
            yield start
            start = self.brackets[start].close + 1 if start in self.brackets else start + 1

    def _kinds(self, span: Span) -> set[str]:
        return {self.tokens[k].kind for k in self._top_level(*span)}

    def _pieces(self) -> Iterator[tuple[Span, str]]:
        """The runs of tokens between all that may end a statement, each with what went before."""
        start, separator, in_lambda = 0, ";", False
        for k in self._top_level(0, len(self.tokens)):
            token = self.tokens[k]
            in_lambda |= token.kind == "lambda"
            after = self.tokens[k + 1].space if k + 1 < len(self.tokens) else Space.LINE
            is_stop = token.kind == "." and (
                after >= Space.LINE or after and not self.source.is_code
            )
            if in_lambda:
                in_lambda = token.kind != ":"
            elif token.kind in (";", ",", ":", "prose") or is_stop:
                if k > start:
                    yield (start, k), separator
                separator = token.kind if k > start and token.kind in ",:" else ";"
                start = k + 1
            elif token.space >= Space.LINE and k > start:
                yield (start, k), separator
                start, separator = k, "gap" if token.space == Space.GAP else "line"
        if start < len(self.tokens):
            yield (start, len(self.tokens)), separator

    def _spans(self) -> list[Span]:
        spans: list[Span] = []
        kinds: set[str] = set()
        for span, separator in self._pieces():
            if spans and separator != ";" and self._continues(spans[-1], kinds, span, separator):
                spans[-1] = spans[-1][0], span[1]
                kinds |= self._kinds(span) | {separator}
            else:
                spans.append(span)
                kinds = self._kinds(span)
        return spans

    def _continues(self, current: Span, kinds: set[str], piece: Span, separator: str) -> bool:
        last, first = self.tokens[current[1] - 1], self.tokens[piece[0]]
        coming = self._kinds(piece)
        if separator in ",:":
            if separator == ":" and self.source.is_code or "def" in kinds:
                return False
            are_names = kinds <= {"name", "callee", "(", separator} and kinds != {"("}
            is_tuple = {separator, "="} <= kinds and not coming & RELATIONS
            return (are_names and first.space < Space.LINE) or (
                is_tuple and first.space < Space.GAP
            )
        if last.kind in INFIX | {"·", "return", "."} or first.kind in INFIX - SIGNS | {"·"}:
            return True
        if self.source.is_code:
            return False
        if first.kind in SIGNS:
            return not (coming & RELATIONS and (kinds & RELATIONS or self._has_matrix(current)))
        if separator == "gap" or self.source.notation != "latex" or self._is_label(piece):
            return False
        is_complete = kinds & RELATIONS or self._has_matrix(current)
        return not (is_complete and coming & RELATIONS) or self._has_matrix(piece, until="=")

    def _has_matrix(self, span: Span, until: str = "") -> bool:
        for k in range(*span):
            if self.tokens[k].kind in ("begin", until):
                return self.tokens[k].kind == "begin"
        return False

    def _is_label(self, span: Span) -> bool:
        """An equation's number, such as (2.3) or (A.1)."""
        text = "".join(token.text for token in self.tokens[span[0] : min(span[1], span[0] + 8)])
        return bool(re.fullmatch(r"\(([A-Z]\.?)?[0-9]+(\.[0-9]+)*[a-z]?\)", text))

    def _block(self, spans: Iterator[Span], opener: str | None) -> list[Statement]:
        """Statements up to the `return` of a def, the `end` of a function, or the text's end."""
        statements = []
        for start, end in spans:
            first, last = self.tokens[start], self.tokens[end - 1]
            if first.kind == "end" and opener == "function":
                break
            if first.kind in ("def", "function") and opener is None:
                statements.append(self._function(spans, start, end))
                continue
            start += first.kind == "assert" or (first.kind == "return" and opener is not None)
            if statement := self._statement(start, end, last.offset + 1):
                statements.append(statement)
            if first.kind == "return" and opener == "def":
                break
        return statements

    def _function(self, spans: Iterator[Span], start: int, end: int) -> Statement:
        keyword = self.tokens[start]
        arrows = [k for k in self._top_level(start, end) if self.tokens[k].kind == "->"]
        head = self.parser.whole_statement(start + 1, arrows[0] if arrows else end)
        body = self._block(spans, keyword.kind)
        if not body:
            raise self.source.error("This function has no body.", keyword.offset)
        nodes = [statement.node for statement in body]
        if head.kind == "equation":  # MATLAB's function R = name(u)
            result, head = head.children[0], head.children[-1]
            nodes.append(Node("name", body[-1].end, (), result.text, (), result.spelling))
        block = Node("block", nodes[0].offset, tuple(nodes))
        return Statement(Node("equation", keyword.offset, (head, block)), body[-1].end + 1)

    def _statement(self, start: int, end: int, offset: int) -> Statement | None:
        if self._is_label((start, end)):
            return None
        for label in range(max(start + 1, end - 6), end):
            if self.tokens[label].space and self._is_label((label, end)):
                if self._has_matrix((start, label)):
                    end = label
                    break
        kinds = self._kinds((start, end))
        has_rows = any(self.tokens[k].kind in ("begin", "[", "{") for k in range(start, end))
        by_words = bool({self.lines[start], self.lines[end - 1]} & self.prose_lines)
        if not by_words or kinds & RELATIONS - {"in"} or (has_rows and end - start > 12):
            return Statement(self.parser.whole_statement(start, end), offset)
        guesses = list(self.source.guesses)
        try:
            node = self.parser.whole_statement(start, end)
        except LimitError:
            raise
        except InputError:
            node = None
        if node and (node.kind == "relation" or "in" in kinds):
            return Statement(node, offset)
        if node and (kinds & {"+", "⊗"} or any(n.text.lower() == "diag" for n in node.walk())):
            return Statement(node, offset, in_prose=True)
        self.source.guesses = guesses
        self.unread.append((start, end))
        return None

    def _report_unread(self) -> None:
        """Say which prose was skipped, and refuse words that would change the formula."""
        passages: list[list[Token]] = []
        end = -3
        for span in sorted(self.unread):
            tokens = self.tokens[span[0] : span[1]]
            if span[0] > end + 1:
                passages.append([])
            passages[-1] += tokens
            end = span[1]
        for passage in passages:
            for word in (token for token in passage if token.text.lower() in OPERATIVE):
                if word.text != "or" or len(passage) == 1:
                    message = f"The word {quote(word.text)} cannot be read. Write it as a formula."
                    raise self.source.error(message, word.offset)
            if any(token.text.lower() not in CONNECTIVES for token in passage):
                last = passage[-1]
                text = self.source.text[passage[0].offset : last.offset + len(last.text)]
                self.source.remark(f"The words {quote(text, 100)} are taken as prose and not read.")
