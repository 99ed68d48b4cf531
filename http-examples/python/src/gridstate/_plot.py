"""Draws estimates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

_ESTIMATE = "#0b5cad"
_EVENTS = ("#e69f00", "#cc79a7", "#009e73", "#d55e00", "#777777")
_MOST_IN_ONE_COLUMN = 5

# The service's rule for a number without a unit: its size gives it away.
_UNIT_BY_SIZE = ((4.6e9, "s"), (4.6e12, "ms"), (4.6e15, "us"), (6.7e17, "ticks"), (float("inf"), "ns"))


class Drawable(Protocol):
    """What a plot reads of `Estimates`."""

    table: pd.DataFrame
    events: pd.DataFrame
    units: dict[str, str]

    def band(self, level: float) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The lower and upper ends of each state's interval."""


class _Abscissa:
    """Places times on the horizontal axis. Dates and epoch counts run from the first frame."""

    def __init__(self, index: pd.Index, unit: str | None) -> None:
        first = index[0]
        self._origin: Any = 0
        if isinstance(index, pd.TimedeltaIndex):
            self.label = "Time [s]"
        elif index.dtype.kind not in "iuf":
            self._origin = pd.Timestamp(first)
            self.label = f"Time from {first} [s]"
        else:
            if unit == "auto" or (unit is None and abs(first) > _UNIT_BY_SIZE[0][0]):
                unit = next(name for most, name in _UNIT_BY_SIZE if abs(first) <= most)
            self._origin = first if abs(first) > 1e6 else 0
            self.label = (f"Time from {first}" if self._origin else "Time") + (f" [{unit}]" if unit else ", as sent")

    def __call__(self, times: Any) -> Any:
        times = pd.Index(times)
        if isinstance(self._origin, pd.Timestamp):
            dates = times if isinstance(times, pd.DatetimeIndex) else [pd.Timestamp(t) for t in times]
            zoned = self._origin.tzinfo is not None
            times = pd.to_datetime(dates, utc=zoned) - self._origin
        if isinstance(times, pd.TimedeltaIndex):
            return times.total_seconds().to_numpy()
        return (times - self._origin).to_numpy(dtype="float64", na_value=float("nan"))


def draw(
    estimates: Drawable, names: Sequence[str], truth: pd.DataFrame | None, level: float, unit: str | None
) -> Figure:
    known = [*estimates.units, "nis"]
    for name in names:
        if name not in known:
            raise ValueError(f"there is no {name!r} to plot; there are {', '.join(known)}")
    if estimates.table.empty:
        raise ValueError("there are no estimates to plot")
    low, high = estimates.band(level)
    place = _Abscissa(estimates.table.index, unit)
    x = place(estimates.table.index)
    spans = list(zip(estimates.events["kind"], place(estimates.events["start"]), place(estimates.events["end"])))

    figure, panels = _panels(len(names), place.label)
    for panel, name in zip(panels, names):
        if name == "nis":
            _draw_nis(panel, x, estimates.table)
        else:
            label = f"{100 * level:g} % band"
            panel.fill_between(x, low[name], high[name], color=_ESTIMATE, alpha=0.22, linewidth=0, label=label)
            panel.plot(x, estimates.table[name].to_numpy(), color=_ESTIMATE, linewidth=1.2, label="estimate")
            if truth is not None and name in truth:
                panel.plot(place(truth.index), truth[name].to_numpy(), "k--", linewidth=0.9, label="truth")
            panel.set_ylabel(f"{name} [{estimates.units[name]}]" if estimates.units[name] else name)
            panel.ticklabel_format(axis="y", useOffset=False)
        _shade(panel, spans, x[0], x[-1])
    if x[-1] > x[0]:
        panels[0].set_xlim(x[0], x[-1])
    _add_legend(figure, panels)
    return figure


def _panels(count: int, time_label: str) -> tuple[Figure, list[Axes]]:
    columns = 1 if count <= _MOST_IN_ONE_COLUMN else 2
    rows = -(-count // columns)
    size = (9 if columns == 1 else 12, 1.2 + 1.7 * rows)
    figure, grid = plt.subplots(rows, columns, sharex=True, squeeze=False, figsize=size, layout="constrained")
    panels = list(grid.flat)
    for spare in panels[count:]:
        spare.remove()
    panels = panels[:count]
    for panel in panels:
        panel.grid(alpha=0.25)
    for panel in panels[-columns:]:
        panel.set_xlabel(time_label)
        panel.tick_params(labelbottom=True)
    figure.align_ylabels()
    return figure, panels


def _draw_nis(panel: Axes, x: Any, table: pd.DataFrame) -> None:
    outputs = sum(name.startswith("innovation_") for name in table.columns)
    panel.plot(x, table["nis"].to_numpy(), ".", color=_ESTIMATE, markersize=2.5)
    panel.axhline(outputs, color="black", linestyle=":", linewidth=1, label="expected mean NIS")
    panel.set_yscale("symlog", linthresh=1)
    panel.set_ylim(0, 2 * max(5 * outputs, table["nis"].max()))
    panel.set_ylabel("NIS")


def _shade(panel: Axes, spans: Sequence[tuple[str, float, float]], first: float, last: float) -> None:
    kinds = list(dict.fromkeys(kind for kind, _, _ in spans))
    for kind, start, end in spans:
        colour = _EVENTS[kinds.index(kind) % len(_EVENTS)]
        end = last if pd.isna(end) else end
        # A long event must not drown the band. The edge keeps one of a single frame visible.
        alpha = 0.1 if end - start > (last - first) / 4 else 0.3
        panel.axvspan(start, end, color=colour, alpha=alpha, linewidth=1, zorder=0, label=kind)


def _add_legend(figure: Figure, panels: Sequence[Axes]) -> None:
    entries = {label: handle for panel in panels for handle, label in zip(*panel.get_legend_handles_labels())}
    # A legend of a panel is given room by the layout, and one of the figure is not.
    panels[0].legend(
        entries.values(), entries, loc="lower left", bbox_to_anchor=(0, 1), ncol=3, frameon=False, fontsize="small"
    )
