"""Time on the wire. A date never passes through a float, which would round it to a quarter of a microsecond."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

import pandas as pd

_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d{1,9})?)?(Z|[-+]\d\d(:?\d\d)?)?")

Instant = float | str | datetime | timedelta


@dataclass(frozen=True)
class TimeAxis:
    """How the caller keeps time, so that replies can be indexed in the same way."""

    name: str = "t"
    dtype: Any = None
    unit: str | None = None
    """What a number counts: a value of `format.timeUnit`, or None if only the service knows."""

    def read(self, stamps: Sequence[Any]) -> pd.Index:
        """The index for stamps from a reply. A None becomes a missing value."""
        known = [t for t in stamps if t is not None]
        kind = getattr(self.dtype, "kind", None)
        if kind == "m" and not any(isinstance(t, str) for t in known):  # `format.start` makes dates of them.
            nanos = [None if t is None else pd.Timedelta(round(Decimal(str(t)).scaleb(9)), "ns") for t in stamps]
            return pd.TimedeltaIndex(nanos, name=self.name)
        if kind != "O" and (known or kind == "M") and all(isinstance(t, str) and _ISO.fullmatch(t) for t in known):
            return self._dates([pd.Timestamp(t) for t in stamps])
        if any(isinstance(t, str) for t in known):
            return pd.Index(stamps, dtype=object, name=self.name)
        if known and all(isinstance(t, int) for t in known):
            return pd.Index(stamps, dtype="int64" if len(known) == len(stamps) else "Int64", name=self.name)
        return pd.Index(stamps, dtype="float64", name=self.name)

    def _dates(self, stamps: list[pd.Timestamp]) -> pd.DatetimeIndex:
        zone = getattr(self.dtype, "tz", None)
        zoned = zone is not None or any(t.tzinfo is not None for t in stamps)
        dates = pd.DatetimeIndex(pd.to_datetime(stamps, utc=zoned), name=self.name)
        return dates if zone is None else dates.tz_convert(zone)


def write_stamps(times: pd.Index) -> Any:
    """The cells of a time column."""
    if isinstance(times, pd.DatetimeIndex):
        utc = times if times.tz is None else times.tz_convert(None)
        zone = "" if times.tz is None else "Z"
        return [text + zone for text in utc.to_numpy().astype("datetime64[ns]").astype(str)]
    if isinstance(times, pd.TimedeltaIndex):
        return [_seconds(nanos) for nanos in times.to_numpy().astype("timedelta64[ns]").astype("int64").tolist()]
    # The digits of a float32 would come back as another float64.
    return times.to_numpy(dtype="float64") if times.dtype.kind == "f" else times


def write_instant(t: Instant | None, zone: str) -> str | None:
    """A time for a query, where the service takes a date without a zone as UTC, whatever the session's zone."""
    if isinstance(t, datetime) or (isinstance(t, str) and _ISO.fullmatch(t)):
        date = pd.Timestamp(t)
        return str((date if date.tzinfo else date.tz_localize(zone)).isoformat())
    if isinstance(t, timedelta):
        return _seconds(pd.Timedelta(t).value)
    return None if t is None else str(t)


def _seconds(nanos: int) -> str:
    whole, part = divmod(abs(nanos), 10**9)
    return f"{'-' if nanos < 0 else ''}{whole}.{part:09d}"
