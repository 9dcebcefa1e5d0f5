"""The numbers that plain Python has no type for."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any


@dataclass(frozen=True)
class Element:
    """A number of an imaginary quadratic order or of a number field, or a sum of roots.

    ``coordinates`` are its coefficients on 1 and w, or on 1, a, a², …; or for Σ q·√m the pairs
    (q, m). It can be given back as input, with the same ``ring`` or ``field``.

    >>> import sl2red
    >>> x = sl2red.reduce([1, 0, 0, "2+w"], ring=-19).form[3]
    >>> x, x.coordinates
    (2 + w, (2, 1))
    """

    coordinates: tuple[Any, ...]
    text: str = field(repr=False)

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Enclosure:
    """An interval that is proved to contain a real number. Its ends are exact decimals.

    >>> import sl2red
    >>> u = sl2red.covariant([1, 0, 0, 8]).z.u
    >>> 2 in u, round(float(u), 9)
    (True, 2.0)
    """

    lower: Decimal
    upper: Decimal

    def __contains__(self, number: Any) -> bool:
        return bool(self.lower <= number <= self.upper)

    def __float__(self) -> float:
        return float((Fraction(self.lower) + Fraction(self.upper)) / 2)

    def __repr__(self) -> str:
        return f"[{self.lower}, {self.upper}]"
