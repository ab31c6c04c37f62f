"""Factors as people type them, read by a small grammar. The text is never evaluated as code.

sum     = [sign] product {sign product}
product = power {["*" | "/"] power}
power   = atom ["^" number]
atom    = number | "a" [index] | "phi" | "sqrt" atom | "frac" atom atom | "cos" angle | "(" sum ")"
"""

import re
from collections import deque
from collections.abc import Sequence

import numpy as np
from flint import fmpq_poly

from ..algebra import (
    MAX_FACTOR,
    Factor,
    Point,
    all_lengths,
    check_order,
    combinations,
    cyclotomic,
    greatest_spelling,
    length,
    length_value,
    zeta,
)
from ..errors import InputError, quote
from .text import tidy

MAX_NESTING = 30
MAX_EXPONENT = 100
MAX_BITS = 200  # of any number on the way
SUGGESTIONS = 3

_DECORATION = re.compile(r"^\$*\s*(?:\\?lambda|λ)\s*[_0-9{}]*\s*=|\$|\\(?:left|right|,)")
_TOKEN = re.compile(r"\s*(?:a_?(?:[0-9]+|\([0-9]+\))|[^\W\d_]+|[0-9.]+|\S)")
_LIST = re.compile(r"[\[({]?\s*(-?[0-9]{1,9}(?:(?:\s*[,;]\s*|\s+)-?[0-9]{1,9})+)\s*,?\s*[\])}]?")
_ANGLE = re.compile(r"\(([0-9]{0,6})\*?(?:pi|π)/([0-9]{1,6})\)")
_GOLDEN = ("phi", "varphi", "tau", "φ", "τ")
_OUTSIDE = "is outside the ring of lengths for n = {n}: a factor is a sum such as 1+a2."


def parse_factor(n: int, text: str) -> Factor:
    """A factor from `1+a2`, `1,1,0`, `(1+a_2)^2`, `phi` and the like. For a decimal the error suggests some."""
    check_order(n)
    plain = _DECORATION.sub("", tidy(text)).strip()
    if not plain:
        raise InputError("Give a factor, such as 1+a2.")
    if _is_decimal(n, plain):
        return _from_decimal(n, plain)
    # A full stop that ends a sentence, and whole numbers written as floats.
    plain = re.sub(r"\.$|(?<=[0-9])\.0+(?![0-9.])", "", plain)
    if listed := _LIST.fullmatch(plain):
        entries = re.findall("-?[0-9]+", listed[1])
        # `3 -1` is a difference, as it is with any other spacing.
        if re.search("[,;]", plain) or "-" not in plain:
            return Factor(n, [int(entry) for entry in entries])
    value = _Parser(n, plain).parse()
    if value.denom() != 1:
        raise InputError(f"{quote(text)} {_OUTSIDE.format(n=n)}")
    return Factor(n, greatest_spelling(Point.reduce(n, value.numer())))


def _is_decimal(n: int, text: str) -> bool:
    """Where n has two lengths, `1,2` is a list and `1,62` a decimal."""
    comma = r"[1-9][0-9]*,[0-9]{2,}" if n // 2 == 2 else r"[0-9]+,[0-9]+"
    return bool(re.fullmatch(rf"(?:[-+]?[0-9]*\.[0-9]+|[0-9]+\.|{comma})(?:\.\.\.)?", text))


def _from_decimal(n: int, text: str) -> Factor:
    number = text.removesuffix("...").replace(",", ".")
    value = float(number)
    if whole := re.fullmatch(r"([0-9]{1,9})\.0*", text):
        return Factor(n, [int(whole[1])] + [0] * (n // 2 - 1))
    if not 1 < value <= MAX_FACTOR:
        listed = f" A list needs {n // 2} coefficients." if "," in text and n // 2 > 2 else ""
        raise InputError(f"A factor must be greater than 1 and at most {MAX_FACTOR:,}, not {quote(text)}.{listed}")
    near = factors_near(n, value)
    offer = ", ".join(f"{factor} = {factor.value:.4f}" for factor in near)
    message = f"{quote(text)} is a decimal, and a factor must be exact."
    message += f" The nearest are {offer}." if near else " Write it as a sum such as 1+a2."
    if "," in text:
        message += f" A list needs {n // 2} coefficients, and may stand in brackets."
    raise InputError(message, suggestions=tuple(map(str, near)))


def factors_near(n: int, value: float) -> list[Factor]:
    """The factors nearest to a number, or none where there are too many to compare."""
    sizes = [length_value(n, k) for k in all_lengths(n)[1:]]
    try:
        rows = combinations(sizes, value + 1)
    except InputError:
        return []
    ones = np.maximum(np.rint(value - rows @ sizes), 2 * ~rows.any(axis=1))
    values = ones + rows @ sizes
    _, distinct = np.unique(values.round(9), return_index=True)
    nearest = sorted((i for i in distinct if values[i] <= MAX_FACTOR), key=lambda i: abs(values[i] - value))
    return [Factor(n, [int(ones[i]), *rows[i]]) for i in nearest[:SUGGESTIONS]]


class _Parser:
    """Recursive descent, computing in Q(ζ) as it goes."""

    def __init__(self, n: int, text: str) -> None:
        self.n, self.text = n, text
        self.modulus = fmpq_poly(cyclotomic(n))
        text = re.sub(r"\\(cdot|times)", "*", text).replace("**", "^").replace("√", " sqrt ")
        text = text.translate(str.maketrans("{}[]\\", "()() "))
        text = re.sub(r"a(\^(?:[0-9]+|\([0-9]+\)))\s*(_(?:[0-9]+|\([0-9]+\)))", r"a\2\1", text)  # a^2_3 is a_3^2
        text = re.sub(r"\+\s*-", "-", text)
        self.tokens = deque(token.strip() for token in _TOKEN.findall(text))
        self.depth = 0

    def parse(self) -> fmpq_poly:
        value = self.sum()
        if self.tokens:
            raise self.unexpected(self.tokens[0])
        return value

    def sum(self) -> fmpq_poly:
        value = fmpq_poly([]) if self.peek() in ("+", "-") else self.product()
        while self.peek() in ("+", "-"):
            value = value + self.product() if self.take() == "+" else value - self.product()
        return value

    def product(self) -> fmpq_poly:
        value = self.power()
        # A number needs its operator: `a 2` could as well be a_2 as 2a.
        while self.peek() in ("*", "/", "(") or self.peek()[:1].isalpha():
            operator = self.take() if self.peek() in ("*", "/") else "*"
            other = self.power()
            value = self.times(value, self.inverse(other) if operator == "/" else other)
        return value

    def power(self) -> fmpq_poly:
        base = self.atom()
        if self.peek() != "^":
            return base
        self.take()
        exponent = self.atom()
        if exponent.degree() > 0 or exponent.denom() != 1 or not 0 <= exponent[0] <= MAX_EXPONENT:
            raise InputError(f"An exponent must be a whole number from 0 to {MAX_EXPONENT}.")
        value = fmpq_poly([1])
        for _ in range(int(exponent.numer()[0])):
            value = self.times(value, base)
        return value

    def atom(self) -> fmpq_poly:
        token = self.take()
        if token in ("(", "sqrt", "frac"):
            return self.nested(token)
        if token == "cos":
            return self.cosine()
        if re.fullmatch("[0-9]{1,30}", token):
            return fmpq_poly([int(token)])
        if token in _GOLDEN:
            if self.n % 5:
                raise InputError(f"The golden ratio {_OUTSIDE.format(n=self.n)}")
            return self.twice_cosine(5)
        if name := re.fullmatch(r"a[_(]*([0-9]{0,6})\)?", token):
            k = int(name[1] or 2)
            if k >= self.n:
                raise InputError(f"n = {self.n} has the lengths a1 to a{self.n // 2}, and no a{k}.")
            return fmpq_poly(length(self.n, k).polynomial)
        raise self.unexpected(token)

    def nested(self, token: str) -> fmpq_poly:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InputError(f"Brackets may nest {MAX_NESTING} deep at most.")
        if token == "sqrt":
            value = self.root(self.atom())
        elif token == "frac":
            value = self.times(self.atom(), self.inverse(self.atom()))
        else:
            value = self.sum()
            if (closing := self.take()) != ")":
                raise self.unexpected(closing)
        self.depth -= 1
        return value

    def root(self, square: fmpq_poly) -> fmpq_poly:
        for radicand, order in ((2, 4), (3, 6), (5, 5)):
            if square == radicand:
                if self.n % order:
                    raise InputError(f"√{radicand} {_OUTSIDE.format(n=self.n)}")
                return 2 * self.twice_cosine(5) - 1 if radicand == 5 else self.twice_cosine(order)
        raise InputError("Only √2, √3 and √5 can be read. Write the factor as a sum of lengths, such as 1+a2.")

    def cosine(self) -> fmpq_poly:
        written = ""
        while self.tokens and not written.endswith(")"):
            written += self.take()
        angle = _ANGLE.fullmatch(written)
        if not angle or not int(angle[2]) or int(angle[1] or 1) * self.n % int(angle[2]):
            raise InputError(f"Only the cosine of a multiple of π/{self.n} can be read, as in cos(2pi/{self.n}).")
        return self.twice_cosine(int(angle[2]), int(angle[1] or 1)) / 2

    def twice_cosine(self, order: int, times: int = 1) -> fmpq_poly:
        """2cos(times·π/order)"""
        k = times * self.n // order % (2 * self.n)
        return fmpq_poly((zeta(self.n, k) + zeta(self.n, -k)).polynomial)

    def times(self, left: fmpq_poly, right: fmpq_poly) -> fmpq_poly:
        value = left * right % self.modulus
        if max(value.numer().height_bits(), value.denom().bit_length()) > MAX_BITS:
            raise InputError(f"The numbers in {quote(self.text)} grow too large; a factor is at most {MAX_FACTOR:,}.")
        return value

    def inverse(self, value: fmpq_poly) -> fmpq_poly:
        if value == 0:
            raise InputError(f"{quote(self.text)} divides by zero.")
        return value.xgcd(self.modulus)[1]

    def peek(self) -> str:
        return self.tokens[0] if self.tokens else ""

    def take(self) -> str:
        return self.tokens.popleft() if self.tokens else ""

    def unexpected(self, token: str) -> InputError:
        if token in ("pi", "π", "e", "i") or re.fullmatch(r"[0-9]*\.[0-9]+", token):
            return InputError(f"{quote(token)} {_OUTSIDE.format(n=self.n)}")
        trouble = f"{quote(token)} is not expected there" if token else "it ends too early"
        return InputError(
            f"Cannot read {quote(self.text)}: {trouble}. Write a sum of the lengths a1 to a{self.n // 2}, such as 1+a2."
        )


def read_factor(n: int, factor: str | Factor | Sequence[int] | int) -> Factor:
    if isinstance(factor, Factor):
        if factor.n != n:
            raise InputError(f"The factor belongs to n = {factor.n}, not to n = {n}.")
        return factor
    return Factor(n, factor) if isinstance(factor, list | tuple) else parse_factor(n, str(factor))
