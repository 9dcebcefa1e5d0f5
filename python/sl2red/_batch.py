"""One call, or many on all cores."""

from __future__ import annotations

import functools
import inspect
import operator
from collections.abc import Callable, Iterable
from typing import Any, ParamSpec

from . import _native
from ._errors import Error, InputError
from ._request import Request, parsed
from ._results import Result

P = ParamSpec("P")

#: For each public function, the one that only states its request.
REQUESTS: dict[Callable[..., Result], Callable[..., Request]] = {}


def command(request: Callable[P, Request]) -> Callable[P, Result]:
    """Makes a function that solves the request and returns its result."""

    takes_minimise = "minimise" in inspect.signature(request).parameters

    def stated(*args: P.args, **kwargs: P.kwargs) -> Request:
        if takes_minimise and "minimize" in kwargs:
            if "minimise" in kwargs:
                raise TypeError("minimise and minimize are one keyword")
            kwargs["minimise"] = kwargs.pop("minimize")
        return request(*args, **kwargs)

    @functools.wraps(request)
    def function(*args: P.args, **kwargs: P.kwargs) -> Result:
        made = stated(*args, **kwargs)
        return Result(made, made.solve())

    function.__annotations__ = request.__annotations__ | {"return": "Result"}
    REQUESTS[function] = stated
    return function


def many(
    function: Callable[..., Result], /, *items: Iterable[Any], threads: int = 0, **options: Any
) -> list[Result | Error]:
    """Applies a function of sl2red to each item, on all cores or on so many ``threads``.

    The results are in the order of the items, and an item that fails has its exception in its place.
    As with the built-in ``map``, a function of two items takes two lists, which must be equally long.

    >>> import sl2red
    >>> good, bad = sl2red.many(sl2red.reduce, [[-2, 2, 3, 127], [0, 0, 0, 0]], by="height")
    >>> good.form, bad
    ([43, -52, -47, 58], InputError('the form is zero'))
    """
    if function not in REQUESTS:
        raise TypeError("the function must be one of sl2red's, such as sl2red.reduce")
    if not 0 <= operator.index(threads) <= 1024:
        raise InputError("threads must be from 1 to 1024, or 0 for all cores")
    outcomes: dict[int, Result | Error] = {}
    # Items with the same options share a command, and so whatever it sets up.
    groups: dict[tuple[str, ...], tuple[_native.Command, dict[int, Request]]] = {}
    for place, arguments in enumerate(zip(*items, strict=True)):
        try:
            request = REQUESTS[function](*arguments, **options)
            if request.arguments not in groups:
                groups[request.arguments] = parsed(request.arguments), {}
            groups[request.arguments][1][place] = request
        except Error as error:
            outcomes[place] = error
    work = [(shared, [x.item for x in requests.values()]) for shared, requests in groups.values()]
    for (_, requests), answers in zip(
        groups.values(), _native.solve_all(work, threads), strict=True
    ):
        for (place, request), answer in zip(requests.items(), answers, strict=True):
            is_error = isinstance(answer, Error)
            outcomes[place] = (
                request.dialect.placed(answer) if is_error else Result(request, answer)
            )
    return [outcomes[place] for place in range(len(outcomes))]
