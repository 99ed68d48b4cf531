"""The connection to a service."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

import pandas as pd

from ._estimates import Estimates
from ._recording import Recording, open_recording
from ._replies import Collector, read_modes
from ._session import Session, session_path
from ._time import TimeAxis
from ._transport import Parts, Transport, to_json
from ._warnings import read_warnings, warn


@dataclass(frozen=True, eq=False, kw_only=True)
class Simulation:
    """A simulated recording: its `frames`, the `truth` at the same times, and `settings` with the true parameters."""

    frames: pd.DataFrame
    truth: pd.DataFrame
    settings: dict[str, Any]


class Client:
    """A Gridstate service.

    Wherever a method takes `settings`, they are the body of `POST /sessions`, as in `{"deviceType": "gfm"}`.
    A recording is a DataFrame, with the time as its index or a column, or the path of a file that the service reads,
    or a list of the paths of tables to be joined on their time.

    Args:
        url: By default `GRIDSTATE_URL` from the environment, or else http://localhost:8080.
        api_key: By default `GRIDSTATE_API_KEY`, or else none.
        timeout: The seconds to wait for a silent service, and the longest `Retry-After` that is waited for.
        retries: How often a request is tried again, where that is safe.
    """

    def __init__(
        self, url: str | None = None, *, api_key: str | None = None, timeout: float = 120.0, retries: int = 5
    ) -> None:
        url = url or os.environ.get("GRIDSTATE_URL") or "http://localhost:8080"
        key = os.environ.get("GRIDSTATE_API_KEY") if api_key is None else api_key
        self._transport = Transport(url, key, timeout, retries)
        self._known_units: dict[str, dict[str, str]] = {}

    def inspect(self, recording: Recording, settings: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """What a recording holds, with a `suggestion` of settings for it. `settings` are those already known."""
        reply, _ = self._upload("/recordings/inspect", recording, settings or {})
        warn(read_warnings(reply))
        return reply

    def estimate(self, recording: Recording, settings: Mapping[str, Any], *, smooth: bool = False) -> Estimates:
        """Estimates a whole recording in one request, and keeps nothing on the service.

        With `smooth`, each estimate uses the later frames too. Send a long recording to a session instead.
        """
        reply, axis = self._upload("/estimations", recording, settings, {"smooth": smooth})
        return Collector(axis, self._units(settings["deviceType"])).add(reply).finish()

    def oscillations(self, recording: Recording, settings: Mapping[str, Any]) -> pd.DataFrame:
        """The dominant modes of a recording, the strongest first."""
        return read_modes(self._upload("/analyses/oscillations", recording, settings)[0])

    def simulate(self, request: Mapping[str, Any] | None = None) -> Simulation:
        """Runs `POST /simulations`: by default a fault in the 39-bus system, seen at a grid-forming inverter."""
        reply = self._transport.call("POST", "/simulations", repeatable=True, body=to_json(request or {})).body
        warn(read_warnings(reply))
        frames = pd.DataFrame(reply["frames"], dtype="float64").set_index("t")
        truth = pd.DataFrame(reply["truth"], dtype="float64").drop(columns="t", errors="ignore")
        return Simulation(frames=frames, truth=truth.set_axis(frames.index, axis=0), settings=reply["session"])

    def create_session(self, settings: Mapping[str, Any]) -> Session:
        """Starts following a device. In a `with` block, the session is deleted at the block's end."""
        view = self._transport.call("POST", "/sessions", repeatable=False, body=to_json(settings)).body
        session = Session(self._transport, view, self._units(view["deviceType"]), owned=True)
        try:
            warn(read_warnings(view))
        except Warning:
            # A filter has made the warning an error, so the caller never gets the session.
            session.delete()
            raise
        return session

    def session(self, session_id: str) -> Session:
        """Opens a session that exists."""
        view = self._transport.get(session_path(session_id))
        return Session(self._transport, view, self._units(view["deviceType"]), owned=False)

    def request(self, method: str, path: str, *, json: object = None, params: Mapping[str, Any] | None = None) -> Any:
        """Calls any other route that answers JSON, as in `request("GET", "/device-types")`."""
        body = None if json is None else to_json(json)
        reply = self._transport.call(method, path, repeatable=method.upper() == "GET", params=params, body=body).body
        if isinstance(reply, dict):
            warn(read_warnings(reply))
        return reply

    def close(self) -> None:
        """Closes the connections. Sessions stay on the service."""
        self._transport.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _upload(
        self, path: str, recording: Recording, settings: Mapping[str, Any], params: Mapping[str, Any] | None = None
    ) -> tuple[dict[str, Any], TimeAxis]:
        if not isinstance(settings, Mapping):
            raise TypeError('`settings` must be a dict, such as {"deviceType": "gfm"}, and follow the recording')
        source = open_recording(recording, settings)
        parts: Parts = {"session": (None, to_json(settings)), **source.upload()}
        return self._transport.call("POST", path, repeatable=True, params=params, body=parts).body, source.axis

    def _units(self, device_type: str) -> dict[str, str]:
        if device_type not in self._known_units:
            schema = self._transport.get("/device-types/" + quote(device_type, safe=""))
            self._known_units[device_type] = {v["name"]: v["unit"] for v in schema["states"] + schema["parameters"]}
        return self._known_units[device_type]
