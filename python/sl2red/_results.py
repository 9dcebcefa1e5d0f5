"""Results, and their pictures."""

from __future__ import annotations

import copy
import json
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from typing import Any

from . import _native
from ._certificate import Certificate
from ._change import Change
from ._dialect import Dialect
from ._errors import LimitError
from ._request import Request
from ._text import decimal, in_powers

#: Objects that are made of two fields: the attribute, the method of the dialect, and the fields.
COMPOSITES = {
    "curve": ("curve", "f", "h"),
    "input_curve": ("curve", "input_f", "input_h"),
    "map": ("map", "F", "G"),
    "input_map": ("map", "input_F", "input_G"),
}
#: The commands that answer yes or no.
QUESTIONS = ("equivalent", "isomorphic", "check")
#: The attributes that hold changes, and the field that each needs.
CHANGES = {
    "change": "matrix",
    "automorphism_changes": "automorphisms",
    "isomorphism_changes": "isomorphisms",
}
#: The commands whose results have a change, and the fields of the JSON that say what it acts on.
WITH_CHANGE = ("reduce", "curve", "equivalent", "isomorphic", "automorphisms")
ACTED_ON = ("ring", "field", "input", "input_h", "first", "first_h")
DONE, REFUTED, UNDECIDED = 0, 1, 3


class Record:
    """Named values: the fields of a JSON object of the command line, in the kind of the input.

    Each is an attribute and an item, and is converted when it is first asked for.
    """

    def __init__(self, fields: dict[str, Any], dialect: Dialect) -> None:
        self._fields = fields
        self._dialect = dialect

    def keys(self) -> list[str]:
        """The names of the fields."""
        return list(self._fields)

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __getitem__(self, name: str) -> Any:
        return self._convert(self._fields[name])

    def _convert(self, value: Any) -> Any:
        if type(value) is list:
            return [self._convert(x) for x in value]
        return Record(value, self._dialect) if type(value) is dict else self._dialect.read(value)

    def _composites(self) -> list[str]:
        return [name for name, (_, *parts) in COMPOSITES.items() if set(parts) <= set(self)]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name in self._fields:
            value = self[name]
        elif name in self._composites():
            method, *parts = COMPOSITES[name]
            value = getattr(self._dialect, method)(*(self[part] for part in parts))
        else:
            raise AttributeError(f"there is no field '{name}'; there are {', '.join(self)}")
        self.__dict__[name] = value
        return value

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self, *self._composites()})

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{name}: {self[name]}" for name in self) + "}"


def base_in(value: Any) -> tuple[Any, ...] | None:
    """The ring or the field that a result is over."""
    if type(value) is dict:
        return next(filter(None, map(base_in, value.values())), None)
    return value if type(value) is tuple and value[0] in ("ring", "field") else None


def note_base(dialect: Dialect, base: tuple[Any, ...]) -> None:
    """Tells the dialect the base of its result, which a string may have declared for itself."""
    named, item = dialect.chosen or dialect.implied, dialect.item
    if base[0] == "field":
        dialect.modulus = base[1]
        dialect.found = {"field": named.get("field") or in_powers("x", map(decimal, base[1]))}
        declaration = base[2].removeprefix("Q(a), ").removesuffix(" = 0")
    else:
        d = base[1]
        dialect.found = {"ring": decimal(d) if d else "Z"}
        # Released programs get a bare w for a ring that is implied, or declared in a statement.
        if d == 0 or not (
            isinstance(item, str) and re.search(r"[]^*].*:(?!=)", item.split(";")[-1])
        ):
            return
        declaration = f"Z[(1+sqrt({decimal(d)}))/2]" if d % 2 else f"Z[sqrt({decimal(d // 4)})]"
    dialect.declaration = "" if named else f" : {declaration}"


def is_radical_form(value: Any) -> bool:
    """Whether it is the list of coefficients outside the ring's field, each a list of terms."""
    return type(value) is list and all(type(terms) is list for terms in value)


class Result(Record):
    """What a command found. It prints as on the command line, and is typeset in Jupyter.

    Its attributes are the fields of the command's JSON, which ``keys()`` lists, and also ``curve``
    and ``input_curve``, or ``map`` and ``input_map``; and a `Change` as ``change``, with a list of them as
    ``automorphism_changes`` or ``isomorphism_changes``. The result of a question is true for "yes".

    >>> import sl2red
    >>> r = sl2red.reduce([-2, 2, 3, 127])
    >>> r.form, r.matrix, r.size, r.proved
    ([2, 22, 77, -43], [[-1, -4], [0, -1]], 8266, True)
    """

    def __init__(self, request: Request, answer: tuple[Any, ...]) -> None:
        _, fields, self._code, self._is_proved, *printed = answer
        self._text, self._latex, self._json, self._certificate = printed
        if is_radical_form(fields.get("input")):
            for name in {"input", "exact_form"} & set(fields):
                fields[name] = ("radical_form", fields[name])
            if request.dialect.variables and "form" in fields:
                fields["enclosures"], fields["form"] = fields["form"], fields["exact_form"]
        super().__init__(fields, request.dialect)
        self._request = request
        if base := base_in(fields):
            note_base(request.dialect, base)
        request.dialect.names = fields.get("renamed", {})
        is_apart = fields.get("failed", "orbit") in ("orbit", "matrix", "isomorphic")
        if request.dialect.has_floats and self._code == REFUTED and is_apart:
            warnings.warn(
                "floating-point coefficients were read as exact decimals, "
                "so this 'no' may be due to their rounding",
                stacklevel=3,
            )

    def __getattr__(self, name: str) -> Any:
        if name not in CHANGES:
            return super().__getattr__(name)
        if reason := self._why_not(name):
            raise AttributeError(f"there is no '{name}': {reason}")
        fields = json.loads(self._json)
        shared = {key: fields[key] for key in ACTED_ON if key in fields}
        is_bare = list(fields.get("field", ())) == ["polynomial"]

        def change(own: Any) -> Change:
            text = json.dumps(shared | (own if type(own) is dict else {"matrix": own}))
            return Change(text, self._dialect, self._request.limits, is_bare)

        value = change(fields) if name == "change" else [*map(change, fields[CHANGES[name]])]
        return self.__dict__.setdefault(name, value)

    def _why_not(self, name: str) -> str | None:
        if (command := self._request.arguments[0]) not in WITH_CHANGE:
            return f"{command} gives no change of a form or a curve"
        if self._fields.get("input", [None])[0] == "radical_form":
            return "the coefficients are outside the ring's field, so use 'matrix'"
        return None if CHANGES[name] in self._fields else f"the result has no '{CHANGES[name]}'"

    def __dir__(self) -> list[str]:
        changes = [x for x in CHANGES if not self._why_not(x)]
        return sorted({*super().__dir__(), *changes})

    @property
    def proved(self) -> bool:
        """Whether all is proved; if not, printing the result says what is open.

        That two items are not equivalent can be proved too. For `check`, it is the claim that must be.
        """
        is_refuted = self._request.arguments[0] == "check" and self._code == REFUTED
        return bool(self._is_proved and not is_refuted)

    @property
    def certificate(self) -> Certificate | None:
        """The proof, for `verify`. Only `ring` has none."""
        return None if self._certificate is None else Certificate(self._certificate)

    def to_json(self) -> str:
        """The line that the command prints with ``--json``."""
        return str(self._json)

    def plot(self, *, bare: bool = False) -> Picture:
        """The picture of ``--plot``; if ``bare``, without its titles and legend.

        >>> import sl2red
        >>> sl2red.reduce([-2, 2, 3, 127]).plot().svg[:4]
        '<svg'
        """
        request = copy.copy(self._request)
        command, *rest = request.arguments
        request.arguments = (command, "--plot=.svg", *["--bare"] * bare, *rest)
        return Picture(request.solve(draw=True))

    def __bool__(self) -> bool:
        if self._request.arguments[0] not in QUESTIONS:
            return True
        if self._code == UNDECIDED:
            raise LimitError(f"the answer is neither yes nor no:\n{self}")
        return bool(self._code == DONE)

    def __repr__(self) -> str:
        return str(self._text).rstrip("\n")

    def _latex_(self) -> str:
        return str(self._latex)

    def _repr_latex_(self) -> str:
        return f"$$\n{self._latex}\n$$"


@dataclass(frozen=True)
class Picture:
    """An SVG picture, which Jupyter shows."""

    svg: str

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the file, whole or not at all."""
        _native.write(path, self.svg, is_picture=True)

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<a picture: Jupyter shows it, and .save('name.svg') writes it>"
