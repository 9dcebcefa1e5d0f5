"""Changes of variables. The extension does their arithmetic."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from . import _native
from ._dialect import Dialect, system_of
from ._errors import Error, InputError
from ._numbers import Element


@lru_cache(maxsize=64)
def identity(
    base: str, field: str | None, limits: tuple[str, ...], is_bare: bool
) -> _native.Change:
    """A change over the base that this JSON names. It reads the others, so a field is set up once."""
    fields = json.loads(base) | {"degree": 1, "matrix": [["1", "0"], ["0", "1"]]}
    return _native.Change(json.dumps(fields), field, list(limits), is_bare)


def answer(method: Callable[..., Any], dialect: Dialect, item: Any, *options: Any) -> Any:
    try:
        return method(str(dialect.write_whole(item)), *options)
    except Error as error:
        raise dialect.placed(error) from None


def is_scheme_point(value: Any) -> bool:
    return system_of(value) == "sage" and hasattr(value, "scheme")


def is_change(value: Any) -> bool:
    """Whether it is a `Change`, its JSON or PARI's [e, M, H], and so no matrix."""
    if isinstance(value, str):
        return value.lstrip().startswith("{")
    is_vector = system_of(value) == "cypari2" and value.type() == "t_VEC"
    return len(value) == 3 if is_vector or type(value) in (list, tuple) else type(value) is Change


class Change:
    """How one model is made from another: the ``change`` of a result.

    The new form is ``scale``·(the old form·``matrix``). For curves that form is 4f + h², and with
    (x, y) on the old model and (X, Y) on the new one,

        x = (aX + b)/(cX + d),    y = (y_scale·Y + y_shift(X))/(cX + d)^(g+1) + y_offset(x).

    ``c(model)`` is ``c.apply(model)``, and ``~c`` is ``c.inverse()``. Changes multiply as functions
    do: ``d * c`` is ``c.then(d)``. Two are equal if their parts are.

    >>> import sl2red
    >>> c = sl2red.curve("y^2 = 9x^5 + 9", minimise=True).change
    >>> c("y^2 = 9x^5 + 9"), c.y_scale, c.apply_to_point((0, 3))
    ('y^2 = x^5 + 1', 3, (0, 1))
    >>> (~c * c).y_scale
    1
    """

    def __init__(
        self,
        source: str | _native.Change,
        dialect: Dialect,
        limits: tuple[str, ...],
        is_bare: bool = False,
    ) -> None:
        if isinstance(source, str):
            fields = json.loads(source)
            base = json.dumps({name: fields[name] for name in ("ring", "field") if name in fields})
            field = dialect.found.get("field") or dialect.chosen.get("field")
            source = identity(base, field, limits, is_bare).read(source)
        self._native, self._dialect, self._limits = source, dialect, limits
        self._fields, self._json, self._rows = source.parts()

    def _part(self, name: str) -> Any:
        return self._dialect.read(self._fields.get(name))

    @property
    def matrix(self) -> Any:
        """The matrix with the rows (a, b) and (c, d), whose entries are in the ring."""
        return self._part("matrix")

    @property
    def scale(self) -> Any:
        """The factor of the form. For curves it is the twist, if any, over ``y_scale``²."""
        return self._part("scale")

    @property
    def twist(self) -> Any:
        """If twists were allowed, the t by which the old 4f + h² is multiplied first; or else None."""
        return self._part("twist")

    @property
    def y_scale(self) -> Any:
        """The factor of Y, or None for forms."""
        return self._part("y_scale")

    @property
    def y_shift(self) -> Any:
        """The polynomial that is added to that, or None for forms."""
        return self._part("y_shift")

    @property
    def y_offset(self) -> Any:
        """The polynomial added to y, 0 unless the old h has a degree above g + 1; or None for forms."""
        zero: Any = ("polynomial", [], "0") if self._is_of_curves else None
        return self._dialect.read(self._fields.get("y_offset", zero))

    @property
    def _is_of_curves(self) -> bool:
        return "y_scale" in self._fields

    def apply(self, model: Any) -> Any:
        """The new form or curve for any old one of the same degree, in the kind of that."""
        dialect = self._dialect.for_another(model)
        new, names = answer(self._native.apply, dialect, model)
        dialect.names = dict(names)
        return dialect.curve(*map(dialect.read, new)) if self._is_of_curves else dialect.read(new)

    def apply_to_point(self, point: Any) -> Any:
        """The image on the new model of a point of the old one, or of its twist if there is one.

        For curves a point is (x, y), or (x, y, z) where y has the weight g + 1. A point of P¹ is
        (x, z) for forms and (x, None, z) for curves; the roots of the old form go to those of the new.
        An image has z = 1, or else it is (1, y, 0) or (1, 0). A point of a ``HyperellipticCurve`` or
        of a projective line gives one again.
        """
        if is_scheme_point(point):
            from ._sage_points import moved_point

            return moved_point(self, point)
        given = [] if isinstance(point, str) or not hasattr(point, "__len__") else list(point)
        if len(given) not in (2, 3):
            raise InputError("a point has two or three coordinates")
        if len(given) == 3:
            x, y, z = given
        else:
            x, y, z = (*given, 1) if self._is_of_curves else (given[0], None, given[1])
        entries = [[x, z], [0 if y is None else y, 0]]
        dialect = self._dialect.for_another(entries)
        new = answer(self._native.apply_to_point, dialect, entries, y is not None)
        x, z, y = [*map(dialect.read, new), None][:3]
        image: tuple[Any, ...] = x, y, z
        if len(given) == 2:
            is_finite = any(z.coordinates) if isinstance(z, Element) else z != 0
            image = (x, z) if y is None else (x, y) if is_finite else image
        return image

    def __call__(self, item: Any) -> Any:
        return self.apply_to_point(item) if is_scheme_point(item) else self.apply(item)

    def inverse(self) -> Change:
        """The change from the new model back to the old. If there is a twist, it has the same one."""
        return Change(self._native.inverse(), self._dialect, self._limits)

    __invert__ = inverse

    def then(self, other: Change) -> Change:
        """This change, followed by another. Their twists multiply."""
        if not isinstance(other, Change):
            raise TypeError("a Change is followed by a Change")
        both = self._native.then(other._native)
        self._dialect.require_generator_of(other._dialect)
        is_other = self._dialect.root is None and other._dialect.root is not None
        return Change(both, (other if is_other else self)._dialect, self._limits)

    def __mul__(self, other: Change) -> Change:
        return other.then(self) if isinstance(other, Change) else NotImplemented

    def to_json(self) -> str:
        """What ``check --change`` reads."""
        return self._json

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Change):
            return NotImplemented
        return self._json == other._json and self._dialect.has_generator_of(other._dialect)

    def __hash__(self) -> int:
        return hash(self._json)

    def __reduce__(self) -> tuple[Any, ...]:
        return Change, (self._json, self._dialect, self._limits, self._native.is_bare())

    def __repr__(self) -> str:
        return "\n".join(f"{name:8}{text}" for name, text in self._rows)
