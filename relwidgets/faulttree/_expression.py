"""Reads Boolean expressions such as ``A & (B | C)``, without eval and without recursion."""

import graphlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from ..core import _checks as check
from ..core._errors import InputError
from ._gates import And, AtLeast, Gate, Not, Or, Xor, named

MAX_CHARACTERS = 1_000_000

_TOKEN = re.compile(r"(?P<skip>[^\S\n]+|#[^\n]*|\ufeff)|(?P<name>\w[\w.\-]*)|&&|\|\||.", re.DOTALL)
_SPELLINGS = {"and": "&", "*": "&", "&&": "&", "or": "|", "+": "|", "||": "|", ";": "\n"}
_SPELLINGS |= {"not": "~", "!": "~", "atleast": "atleast", "xor": "xor"}


class _Token(NamedTuple):
    kind: str  # "name", "atleast", or the symbol itself
    text: str
    line: int
    column: int


def _refuse(token: _Token, problem: str) -> NoReturn:
    raise InputError(f"{problem} (line {token.line}, column {token.column})")


def _tokens(text: str) -> Iterator[_Token]:
    line, line_start = 1, 0
    for match in _TOKEN.finditer(text):
        word = match.group().lower()
        kind = _SPELLINGS.get(word, "name" if match["name"] else word)
        token = _Token(kind, match.group(), line, match.start() - line_start + 1)
        if not match["skip"]:
            yield token
        if word == "\n":
            line, line_start = line + 1, match.end()


def _statements(text: str) -> list[list[_Token]]:
    """Split at line ends, except in brackets and beside an operator."""
    statements: list[list[_Token]] = [[]]
    depth = 0
    for token in _tokens(text):
        current = statements[-1]
        if token.kind == "\n":
            if current and depth <= 0 and current[-1].kind not in ("&", "|", "="):
                statements.append([])
            continue
        if not current and token.kind in ("&", "|") and len(statements) > 1:
            statements.pop()
        statements[-1].append(token)
        depth += (token.kind == "(") - (token.kind == ")")
    return [statement for statement in statements if statement]


@dataclass
class _Bracket:
    """An open bracket: its finished arguments, and the sum of products being read."""

    opener: _Token
    k: int = 0
    negate: bool = False
    arguments: list[Gate | str] = field(default_factory=list)
    products: list[list[Gate | str]] = field(default_factory=lambda: [[]])

    def add(self, operand: Gate | str) -> None:
        self.products[-1].append(Not(operand) if self.negate else operand)
        self.negate = False

    def take_sum(self) -> Gate | str:
        terms = [factors[0] if len(factors) == 1 else And(*factors) for factors in self.products]
        self.products = [[]]
        return terms[0] if len(terms) == 1 else Or(*terms)

    def close(self) -> Gate | str:
        if self.opener.kind == "(":
            return self.take_sum()
        if self.opener.kind == "xor":
            return Xor(*self.arguments, self.take_sum())
        try:
            return AtLeast(self.k, *self.arguments, self.take_sum())
        except InputError as error:
            _refuse(self.opener, str(error))


def _open(opener: _Token, rest: Iterator[_Token]) -> _Bracket:
    if opener.kind == "xor" and next(rest, opener).kind != "(":
        _refuse(opener, "write an exclusive or as xor(A, B)")
    if opener.kind != "atleast":
        return _Bracket(opener)
    opening = "".join(next(rest, opener).text for _ in range(3))
    if not re.fullmatch(r"\(\d{1,9},", opening):
        _refuse(opener, "write an at-least gate as atleast(2, A, B, C)")
    return _Bracket(opener, int(opening[1:-1]))


def _formula(tokens: list[_Token], gates: dict[str, Gate]) -> Gate | str:
    stack = [_Bracket(tokens[0])]
    want_operand = True
    rest = iter(tokens)
    for token in rest:
        bracket = stack[-1]
        if want_operand:
            if token.kind == "name":
                bracket.add(gates.get(token.text, token.text))
                want_operand = False
            elif token.kind == "~":
                bracket.negate = not bracket.negate
            elif token.kind in ("(", "atleast", "xor"):
                stack.append(_open(token, rest))
            else:
                _refuse(token, f"expected a name or '(', found {token.text!r}")
        elif token.kind == ")" and len(stack) > 1:
            stack[-2].add(bracket.close())
            stack.pop()
        else:
            want_operand = True
            if token.kind == "|":
                bracket.products.append([])
            elif token.kind == "," and len(stack) > 1 and bracket.opener.kind != "(":
                bracket.arguments.append(bracket.take_sum())
            elif token.kind != "&":
                _refuse(token, f"expected '&' or '|', found {token.text!r}")
    if want_operand:
        _refuse(tokens[-1], f"something is missing after {tokens[-1].text!r}")
    if len(stack) > 1:
        _refuse(stack[-1].opener, "this bracket is never closed")
    return stack[0].take_sum()


def _probability(tokens: list[_Token]) -> float | None:
    """The number in a line such as ``A = 0.1`` or ``A = 2e-3``."""
    text = "".join(token.text for token in tokens)
    return float(text) if re.fullmatch(r"-?(\d*\.\d*\d|\d+\.?\d*[eE]-?\d+)", text) else None


def parse(text: str) -> tuple[Gate, dict[str, float]]:
    """The top gate of one formula or of ``name = formula`` lines, and any probabilities given."""
    if not isinstance(text, str):
        raise InputError(f"the expression must be text, got {check.brief(text)}")
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the expression is longer than {MAX_CHARACTERS:,} characters")
    formulas: dict[str, list[_Token]] = {}
    for statement in _statements(text):
        has_name = len(statement) > 2 and [t.kind for t in statement[:2]] == ["name", "="]
        name = statement[0].text if has_name else ""
        if name in formulas:
            twice = f"gate {name!r} is defined twice" if name else "a second formula has no name"
            _refuse(statement[0], twice)
        formulas[name] = statement[2:] if has_name else statement
    found = {name: _probability(tokens) for name, tokens in formulas.items() if name}
    probabilities = {name: value for name, value in found.items() if value is not None}
    formulas = {name: tokens for name, tokens in formulas.items() if name not in probabilities}
    if not formulas:
        raise InputError("the expression is empty of formulas")

    uses = {
        name: [token.text for token in tokens if token.kind == "name" and token.text in formulas]
        for name, tokens in formulas.items()
    }
    try:
        order = list(graphlib.TopologicalSorter(uses).static_order())
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        _refuse(formulas[cycle[0]][0], f"the gates form a cycle: {check.cycle_text(cycle)}")
    gates: dict[str, Gate] = {}
    for name in order:
        formula = _formula(formulas[name], gates)
        if name:
            gates[name] = named(formula, name)
        else:
            gates[name] = formula if isinstance(formula, Gate) else Or(formula)
    used = {name for names in uses.values() for name in names}
    tops = [name for name in formulas if name not in used]
    if len(tops) > 1:
        names = check.listing(name or "the formula without a name" for name in tops)
        raise InputError(f"there is more than one top gate: no gate uses {names}")
    return gates[tops[0]], probabilities
