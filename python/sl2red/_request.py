"""From the arguments of a function to those of its command."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from . import _native
from ._dialect import SYSTEMS, Cusp, dialect_for, system_of
from ._errors import Error, InputError
from ._text import FormText, in_powers

#: The options that the command line takes once for each entry of a list.
REPEATED = ("by", "primes", "cusp")
BASES = ("ring", "field")


@lru_cache(maxsize=256)
def parsed(arguments: tuple[str, ...]) -> _native.Command:
    """Parsing the options costs more than most reductions."""
    return _native.Command(list(arguments))


@lru_cache(maxsize=1)
def options_of_commands() -> dict[str, list[str]]:
    return dict(_native.commands_and_options())


def limit_arguments(limits: dict[str, Any]) -> list[str]:
    """The options for keywords such as ``max_effort``."""
    arguments = []
    for name, value in limits.items():
        option = name.replace("_", "-")
        if not name.startswith("max_") or option not in options_of_commands()["verify"]:
            raise TypeError(f"unexpected keyword argument '{name}'")
        arguments.append(f"--{option}={dialect_for([value]).write_whole(value)}")
    return arguments


def cusps(value: Any) -> list[Any] | None:
    """A cusp or a list of them, as a list that a dialect can write."""

    def cusp(x: Any) -> Any:
        if hasattr(x, "is_infinity") and hasattr(x, "ideal"):  # SageMath's NFCusp
            x = x.numerator(), x.denominator()
        if isinstance(x, tuple) and len(x) == 2:
            return Cusp(*x)
        return "oo" if "Infinity" in type(x).__name__ or x == math.inf else x

    return None if value is None else [cusp(x) for x in (value if type(value) is list else [value])]


def common_degree(first: str, second: str) -> int | None:
    """The degree of one form, if the other is in one variable and can be F(x, 1) for a form in its orbit."""
    if not (isinstance(first, FormText) and isinstance(second, FormText)):
        return None
    low, high = sorted([first, second], key=lambda form: form.degree)
    at_infinity = high.degree - low.degree
    # A root of a stable form has multiplicity below half the degree, and one of a quadratic is simple.
    return high.degree if low.is_affine and 0 < 2 * at_infinity < max(high.degree, 3) else None


class Request:
    """A command with its items and options, as text, and the dialect in which to answer.

    An option that is None or False is left out. ``ring`` and ``field`` are taken from the parents of
    the coefficients, if the command has them and the user gave neither.
    """

    def __init__(
        self, command: str, items: Sequence[Any], limits: dict[str, Any], /, **options: Any
    ) -> None:
        given = {name: x for name, x in options.items() if x is not None and x is not False}
        bases = {name: given.pop(name) for name in BASES if name in given}
        if items[0] is None and command != "hilbert":
            raise InputError("the item is None")
        items = [item for item in items if item is not None]
        # An option does not choose the dialect of a string by being an integer of SageMath's.
        rings = [] if items and isinstance(items[0], str) else bases.values()
        dialect = self.dialect = dialect_for([*items, *rings])
        dialect.command, dialect.item = command, items[0] if items else None
        is_plain_reduce = command == "reduce" and not {"minimise", "all_models"} & set(given)
        dialect.takes_radicals = is_plain_reduce or command in ("covariant", "point")
        dialect.tells_degree = command == "reduce" and "degree" not in given
        dialect.bases += [name for name in BASES if name in options]
        dialect.chosen.update({name: self.write_base(name, x) for name, x in bases.items()})

        is_point = command in ("point", "hilbert")
        if command != "ring":
            compared = [] if command == "hilbert" else [*items, given.get("claim")]
            dialect.survey(compared, [given.get(x) for x in ("matrix", "change", "cusp")])
        texts = [dialect.write_whole(item, is_point=is_point) for item in items]
        self.item = str(texts[0]) if texts else None
        if "claim" in given:
            given["claim"] = dialect.write_whole(given["claim"])
        if "degree" in options and not {"degree", "curve", "map"} & set(given):
            second = given.get("claim", texts[-1])
            if degree := common_degree(texts[0], second):
                given["degree"] = degree

        arguments = [command]
        for name, value in given.items():
            option = "--" + name.replace("_", "-")
            if value is True:
                arguments.append(option)
            elif name in REPEATED and not isinstance(value, str) and hasattr(value, "__len__"):
                arguments += [f"{option}={dialect.write_whole(x)}" for x in value]
            else:
                arguments.append(f"{option}={dialect.write_whole(value)}")
        arguments += [f"--{x}={text}" for x, text in (dialect.chosen or dialect.implied).items()]
        self.limits = tuple(limit_arguments(limits)) if limits else ()
        arguments += self.limits
        # The first item is handed over by itself, so that one parsed command serves for many.
        others = map(str, texts[1:])
        self.arguments = (*arguments, "--", "item", *others) if texts else tuple(arguments)

    def write_base(self, name: str, value: Any) -> str:
        """A field's polynomial must not pass for the first polynomial of the items."""
        system = system_of(value)
        is_foreign = name == "field" and system in SYSTEMS
        if is_foreign and (field := self.dialect.writer(system).write_field(value)):
            return field
        if hasattr(value, "gen") and hasattr(value, "base_ring"):
            text = self.dialect.write(value)
            if name == "ring" and "x" in text:
                raise InputError("ring is ZZ or imaginary quadratic; any other field goes in field")
            return text
        other = dialect_for([value])
        other.command = f"the keyword {name}"
        other.survey([value], [])
        if name == "field" and isinstance(value, (list, tuple)):
            return in_powers("x", map(other.write_whole, value))
        return str(other.write_whole(value))

    def solve(self, *, draw: bool = False) -> Any:
        try:
            return parsed(self.arguments).solve(self.item, draw)
        except Error as error:
            raise self.dialect.placed(error) from None
