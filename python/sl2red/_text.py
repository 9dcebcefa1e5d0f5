"""Numbers, polynomials and lists as the text that the extension reads."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from fractions import Fraction

from . import _native
from ._errors import InputError, LimitError

#: Of the binary exponent of a floating-point number, whose exact value must be written out.
LARGEST_EXPONENT = 1 << 20


class FormText(str):
    """A text that can be read as a form of this degree."""

    degree = 0
    #: Whether it is in one variable, and so is also F(x, 1) for a form F of each higher degree.
    is_affine = False


def form_text(text: str, degree: int, *, is_affine: bool = False) -> FormText:
    form = FormText(text)
    form.degree, form.is_affine = degree, is_affine
    return form


def decimal(integer: int) -> str:
    """Python may be set to refuse more than 640 digits."""
    return str(integer) if integer.bit_length() < 2000 else _native.decimal(integer)


def ratio(p: int, q: int) -> str:
    return decimal(p) if q == 1 else f"{decimal(p)}/{decimal(q)}"


def in_powers(name: str, coefficients: Iterable[str]) -> str:
    """A polynomial, from its coefficients with the constant term first."""
    return "+".join(f"({c})*{name}^{k}" for k, c in enumerate(coefficients)) or "0"


def listed(entries: Iterable[str]) -> str:
    texts = list(entries)
    text = f"[{','.join(texts)}]"
    return form_text(text, len(texts) - 1) if len(texts) > 2 and "[" not in text[1:] else text


def not_finite(x: object) -> InputError:
    return InputError(f"{x} is not a finite number")


def double(x: float) -> str:
    """The shortest decimal that is read back as x."""
    if not math.isfinite(x):
        raise not_finite(x)
    return repr(float(x))


def shortest_decimal(
    mantissa: int, exponent: int, bits: int, gives_back: Callable[[Fraction], bool] | None = None
) -> Fraction:
    """The decimal of the fewest digits that is read back as mantissa·2^exponent, and then the nearest.

    Reading rounds to nearest at so many bits, unless ``gives_back`` says what it does.

    >>> shortest_decimal(819, -13, 10)
    Fraction(1, 10)
    """
    if mantissa == 0:
        return Fraction(0)
    if abs(exponent + mantissa.bit_length()) > LARGEST_EXPONENT:
        raise LimitError("a floating-point number is too large or too small to be read exactly")
    bits = max(bits, mantissa.bit_length())
    spare = bits - mantissa.bit_length()
    mantissa, unit = mantissa << spare, Fraction(2) ** (exponent - spare)
    x = mantissa * unit

    def rounds_to_x(y: Fraction) -> bool:
        # Below a power of 2 the numbers are twice as dense. A tie goes to the even mantissa.
        is_denser = abs(y) < abs(x) and abs(mantissa) == 1 << (bits - 1)
        error = abs(y - x) * (4 if is_denser else 2)
        return error < unit or (error == unit and mantissa % 2 == 0)

    def multiples(place: int) -> list[Fraction]:
        """Of the two multiples of 10^place around x, those that give it back."""
        step = Fraction(10) ** place
        nearest = round(x / step) * step
        around = nearest, nearest + (step if nearest < x else -step)
        return list(filter(gives_back or rounds_to_x, around))

    top = math.ceil((exponent - spare + bits) * math.log10(2))
    places = range(top, top - bits // 3 - 5, -1)
    return multiples(places[bisect_left(places, True, key=lambda k: bool(multiples(k)))])[0]
