"""Certified reduction of binary forms, hyperelliptic curves and their relatives under SL2.

Each command of ``sl2red`` is a function here. It takes the objects of SageMath, SymPy and cypari2,
strings, and lists of ``int`` or ``Fraction``, and answers in the same kind.

>>> import sl2red
>>> r = sl2red.reduce([-2, 2, 3, 127])
>>> r
input   -2*x^3 + 2*x^2*y + 3*x*y^2 + 127*y^3
result  2*x^3 + 22*x^2*y + 77*x*y^2 - 43*y^3
matrix  [[-1, -4], [0, -1]]
size    16146 -> 8266
height  127 -> 77
proved  no equivalent form under SL2(Z) has smaller size
>>> bool(sl2red.verify(r.certificate))
True

Every function takes the limits of the command line as keywords, such as ``max_effort=10**7``.
"""

from ._batch import many
from ._certificate import Certificate, Verified, verify
from ._change import Change
from ._commands import (
    automorphisms,
    check,
    covariant,
    curve,
    equivalent,
    hilbert,
    isomorphic,
    isomorphism_classes,
    map,
    matrix,
    point,
    reduce,
    ring,
)
from ._errors import Error, InputError, InternalError, InvalidCertificate, LimitError
from ._native import __version__
from ._numbers import Element, Enclosure
from ._results import Picture, Record, Result

__all__ = [
    "Certificate",
    "Change",
    "Element",
    "Enclosure",
    "Error",
    "InputError",
    "InternalError",
    "InvalidCertificate",
    "LimitError",
    "Picture",
    "Record",
    "Result",
    "Verified",
    "__version__",
    "automorphisms",
    "check",
    "covariant",
    "curve",
    "equivalent",
    "hilbert",
    "isomorphic",
    "isomorphism_classes",
    "many",
    "map",
    "matrix",
    "point",
    "reduce",
    "ring",
    "verify",
]
