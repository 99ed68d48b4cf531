"""The service's refusals as exceptions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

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
