"""Containers for values that threads share."""

from collections.abc import Callable, Hashable
from typing import Any, Generic, NoReturn, TypeVar

Value = TypeVar("Value")


class ReadOnlyDict(dict[str, Value]):
    """Unlike a mapping proxy, it can be pickled and sent to a cluster."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("A problem cannot be changed; make a new one with dataclasses.replace.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


class RecentValues(Generic[Value]):
    """Keeps the last few values that were computed. The table is replaced whole, so it needs no lock."""

    def __init__(self, most: int) -> None:
        self.most = most
        self._values: dict[Hashable, Value] = {}

    def get(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        value = self._values.get(key)
        if value is None:
            value = compute()
        others = [(known, each) for known, each in self._values.items() if each is not value]
        self._values = dict([*others, (key, value)][-self.most :])
        return value

    def __reduce__(self) -> tuple[Any, ...]:
        return RecentValues, (self.most,)
