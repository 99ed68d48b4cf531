"""The service's refusals as exceptions, and its warnings as Python's."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._estimates import Estimates


class GridstateError(Exception):
    """A call to the service has failed.

    Where `Session.send` fails after some chunks were applied, `partial` holds their estimates.
    """

    partial: Estimates | None = None
    _place = ""

    def __str__(self) -> str:
        return self._describe() + self._place

    def _describe(self) -> str:
        return super().__str__()


class NoReplyError(GridstateError):
    """The service could not be reached, or no reply of its own came back."""


class ServiceError(GridstateError):
    """The service has refused a request. `code` is stable, and `problem` is the whole problem detail."""

    def __init__(self, problem: Mapping[str, Any]) -> None:
        super().__init__(problem)
        self.problem: dict[str, Any] = dict(problem)
        self.status: int = problem["status"]
        self.code: str = problem["code"]
        self.detail: str = problem["detail"]
        self.field: str | None = problem.get("field")

    def _describe(self) -> str:
        return f"{self.detail} [{self.status} {self.code}]"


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
