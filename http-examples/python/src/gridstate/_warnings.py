"""The service's warnings as Python's."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable, Mapping
from typing import Any


class ServiceWarning(UserWarning):
    """The service has answered, with a remark. The text starts with the stable `code`, so a filter can match it."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def read_warnings(reply: Mapping[str, Any]) -> tuple[ServiceWarning, ...]:
    return tuple(ServiceWarning(item["code"], item["message"]) for item in reply.get("warnings") or ())


def warn(found: Iterable[ServiceWarning]) -> None:
    """Issues the warnings from the caller's own line."""
    for warning in found:
        level, frame = 1, inspect.currentframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(warning, stacklevel=level)
