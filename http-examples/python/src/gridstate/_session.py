"""One device that the service follows."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from types import TracebackType
from typing import Any
from urllib.parse import quote

import pandas as pd

from ._errors import GridstateError, ServiceError
from ._estimates import Estimates
from ._recording import Chunk, Recording, axis_of, open_recording, zone_of
from ._replies import Collector, read_events, read_modes
from ._time import Instant, write_instant
from ._transport import Transport
from ._warnings import read_warnings, warn

_GONE = ("session-not-found", "session-expired")


class Session:
    """A session on the service, from `Client.create_session` or `Client.session`.

    Leaving a `with` block deletes a session that was created for it, and keeps one that was only opened.
    """

    def __init__(self, transport: Transport, view: Mapping[str, Any], units: Mapping[str, str], owned: bool) -> None:
        self.id: str = view["id"]
        self._transport = transport
        self._path = session_path(self.id)
        self._settings = view
        self._units = units
        self._owned = owned
        self._axis = axis_of(view)
        self._revision: int = transport.get(f"{self._path}/events")["revision"] if view["health"]["events"] else 0

    def send(
        self, recording: Recording, *, chunk_rows: int = 2000, progress: bool | Callable[[int, int], object] = False
    ) -> Estimates:
        """Sends frames, and answers their estimates. A DataFrame goes in chunks, which changes no estimate.

        `progress=True` reports on standard error. A function is called after each chunk, with the rows sent and
        their total. A file goes whole, and counts as one row.
        """
        if chunk_rows < 1:
            raise ValueError(f"`chunk_rows` is {chunk_rows}; it must be 1 or more")
        source = open_recording(recording, self._settings)
        report = _print_progress if progress is True else progress
        collector = Collector(source.axis, self._units)
        done = 0
        for chunk in source.chunks(chunk_rows):
            try:
                self._send_chunk(chunk, collector)
            except GridstateError as error:
                if done:
                    error.partial = collector.estimates()
                    error._place = (
                        f" (Lines and frames count from the chunk that starts at row {done}. The rows before it were"
                        " applied, and this error's `partial` has their estimates.)"
                    )
                raise
            self._axis, done = source.axis, chunk.done
            if report:
                report(done, source.size)
        return collector.finish()

    def history(self, start: Instant | None = None, end: Instant | None = None) -> Estimates:
        """The estimates that the service still holds, both ends included."""
        reply = self._transport.get(f"{self._path}/estimates", self._span(start, end))
        return Collector(self._axis, self._units).add(reply).finish()

    def events(self) -> pd.DataFrame:
        """The events that the service still holds, by id. One that lasts has no `end`."""
        reply = self._transport.get(f"{self._path}/events")
        warn(read_warnings(reply))
        return read_events(reply["events"], self._axis)

    def oscillations(self, start: Instant | None = None, end: Instant | None = None) -> pd.DataFrame:
        """The dominant modes in the history, the strongest first."""
        return read_modes(self._transport.get(f"{self._path}/oscillations", self._span(start, end)))

    def health(self) -> dict[str, Any]:
        """Whether the latest estimates can be trusted: `status`, `message`, and the checks behind them."""
        health: dict[str, Any] = self.describe()["health"]
        return health

    def describe(self) -> dict[str, Any]:
        """The session as it now stands: every setting as resolved, `frames`, `clock`, `health` and `calibration`."""
        view: dict[str, Any] = self._transport.get(self._path)
        return view

    def delete(self) -> None:
        """Removes the session from the service. It is no error if it has gone already."""
        try:
            self._transport.call("DELETE", self._path, repeatable=True)
        except ServiceError as error:
            if error.code not in _GONE:
                raise
        self._owned = False

    def __enter__(self) -> Session:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        try:
            if self._owned:
                self.delete()
        except GridstateError:
            # The block's own error matters more, and may hold estimates. An idle session expires.
            if error is None:
                raise

    def __repr__(self) -> str:
        return f"<Session {self.id}: {self._settings['deviceType']}, {self._settings['method']}>"

    def _span(self, start: Instant | None, end: Instant | None) -> dict[str, str | None]:
        zone = zone_of(self._settings)
        return {"from": write_instant(start, zone), "to": write_instant(end, zone)}

    def _send_chunk(self, chunk: Chunk, collector: Collector) -> None:
        # Frames at or before the session's clock change nothing, which makes a batch repeatable.
        reply, repeated = self._transport.call(
            "POST", f"{self._path}/measurements", repeatable=True, body=chunk.body, media_type="text/csv"
        )
        if repeated:
            # The events were told in the reply that was lost.
            reply["events"] = self._transport.get(f"{self._path}/events", {"after": self._revision})["events"]
        self._revision = max([self._revision, *(event["revision"] for event in reply["events"])])
        collector.add(reply)


def session_path(session_id: str) -> str:
    return "/sessions/" + quote(session_id, safe="")


def _print_progress(done: int, total: int) -> None:
    print(f"\rSent {done:,} of {total:,}", end="\n" if done == total else "", file=sys.stderr, flush=True)
