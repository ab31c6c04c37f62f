"""Numbers of Q(a_2) as people type them, read by a small grammar. The text is never evaluated as code.

sum     = [sign] product {sign product}
product = power {["*" | "/"] power}
power   = atom ["^" number]
atom    = number | "a" [index] | "phi" | "sqrt" atom | "frac" atom atom | "cos" angle | "(" sum ")"
"""

import re
from collections import deque

from flint import fmpq_poly

from ..algebra import MAX_FACTOR, cyclotomic, length, zeta
from ..errors import InputError, quote

MAX_NESTING = 30
MAX_EXPONENT = 100
MAX_BITS = 200  # of any number on the way
_TOKEN = re.compile(r"\s*(?:a_?(?:[0-9]+|\([0-9]+\))|[^\W\d_]+|[0-9.]+|\S)")
_ANGLE = re.compile(r"\(([0-9]{0,6})\*?(?:pi|π)/([0-9]{1,6})\)")
_GOLDEN = ("phi", "varphi", "tau", "φ", "τ")
OUTSIDE_RING = "is outside the ring of lengths for n = {n}: a factor is a sum such as 1+a2."


def parse_number(n: int, text: str) -> fmpq_poly:
    """The value of tidy text such as `(1+a2)/2`, as a polynomial in ζ."""
    return _Parser(n, text).parse()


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
                raise InputError(f"The golden ratio {OUTSIDE_RING.format(n=self.n)}")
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
                    raise InputError(f"√{radicand} {OUTSIDE_RING.format(n=self.n)}")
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
            return InputError(f"{quote(token)} {OUTSIDE_RING.format(n=self.n)}")
        trouble = f"{quote(token)} is not expected there" if token else "it ends too early"
        return InputError(
            f"Cannot read {quote(self.text)}: {trouble}. Write a sum of the lengths a1 to a{self.n // 2}, such as 1+a2."
        )
