"""sl2red.reduce(F) against SageMath's F.reduced_form(), in one process.

Usage: python benches/versus_sage.py CURVES [COUNT]

CURVES has lines `label:[[f],[h]]`. COUNT of them (100) are taken at even spaces, and F is 4f + h²
as a binary form over Q. The time of sl2red includes making the form and the matrix in SageMath.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import sl2red
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import QQ, vector

PATIENCE = 5  # seconds


def forms(path: str, count: int) -> list[Any]:
    lines = [x for x in Path(path).read_text().splitlines() if "[[" in x and x[0] != "#"]
    x, y = QQ["x,y"].gens()
    found = []
    for line in lines[:: max(1, len(lines) // count)][:count]:
        f, h = map(QQ["x"], json.loads(line[line.index("[[") : line.rindex("]]") + 2]))
        g = 4 * f + h**2
        n = g.degree() + g.degree() % 2
        found.append(sum(c * x**k * y ** (n - k) for k, c in enumerate(g)))
    return found


def ours(form: Any) -> tuple[Any, Any]:
    result = sl2red.reduce(form)
    return result.form, result.matrix


def theirs(form: Any) -> tuple[Any, Any] | None:
    try:
        try:
            alarm(PATIENCE)
            return form.reduced_form()
        finally:
            cancel_alarm()  # An alarm that was held back is raised here.
    except (AlarmInterrupt, Exception):
        return None


def timed(function: Callable[[Any], Any], form: Any) -> tuple[Any, float, float]:
    """The result of one call, its wall time, and the processor time of all threads."""
    wall, processor = time.perf_counter(), time.process_time()
    result = function(form)
    return result, time.perf_counter() - wall, time.process_time() - processor


def size(form: Any) -> Any:
    return sum(c**2 for c in form.coefficients())


def main(path: str, count: str = "100") -> None:
    sample = forms(path, int(count))
    runs = {}
    for function in (theirs, ours):
        function(QQ["x,y"]("x^3 + 30*x^2*y + 7*y^3"))  # the first call imports what it needs
        runs[function] = [timed(function, form) for form in sample]
    solved = [k for k, run in enumerate(runs[theirs]) if run[0] is not None]
    for form, ((least, matrix), *_), (other, *_) in zip(
        sample, runs[ours], runs[theirs], strict=True
    ):
        assert form(*(matrix * vector(form.parent().gens()))) == least
        assert other is None or size(least) <= size(other[0])
    print(f"{len(sample)} forms; reduced_form fails on {len(sample) - len(solved)}")
    print("Medians over the others:")
    for name, column in (("wall", 1), ("processor", 2)):
        slow, fast = (median(runs[x][k][column] for k in solved) for x in (theirs, ours))
        print(
            f"  {name:9}  reduced_form {slow * 1e3:.0f} ms, sl2red {fast * 1e6:.0f} us: {slow / fast:.0f} times"
        )
    _, wall, _ = timed(lambda x: sl2red.many(sl2red.reduce, x), sample * 100)
    print(f"sl2red.many: {wall / len(sample) * 1e4:.0f} us a form")


if __name__ == "__main__":
    main(*sys.argv[1:])
