"""HTTP: the key, problem details, and retries."""

from __future__ import annotations

import json
import random
import time
from collections.abc import Mapping
from email.utils import mktime_tz, parsedate_tz
from itertools import count
from typing import Any, NamedTuple

import httpx

from ._errors import GridstateError, NoReplyError, ServiceError

_FIRST_PAUSE = 0.25
_LONGEST_PAUSE = 8.0
_TOO_BUSY = 429
_OUTCOME_UNKNOWN = (502, 503, 504)
_NEVER_SENT = (httpx.ConnectError, httpx.ConnectTimeout, httpx.PoolTimeout)

Parts = Mapping[str, tuple[str | None, bytes]]
"""The parts of an upload, each with its name if it is a file."""


class Reply(NamedTuple):
    body: Any
    repeated: bool
    """Whether an earlier attempt may have been applied."""


class Transport:
    def __init__(self, url: str, api_key: str | None, timeout: float, retries: int) -> None:
        if not url.lower().startswith(("http://", "https://")):
            raise ValueError("the service's URL must start with http:// or https://, as in http://localhost:8080")
        if retries < 0 or not timeout > 0:
            raise ValueError("`retries` must be 0 or more, and `timeout` above 0")
        key = (api_key or "").strip()
        # The HTTP library would refuse such a key too, but quote it.
        if not (key.isascii() and key.isprintable()):
            raise ValueError("an API key consists of printable ASCII characters")
        self._retries = retries
        self._timeout = timeout
        self._http = httpx.Client(
            base_url=url.rstrip("/").removesuffix("/api/v1") + "/api/v1",
            headers={"Accept": "application/json"} | ({"X-API-Key": key} if key else {}),
            timeout=timeout,
        )
        self._address = self._http.base_url.netloc.decode()

    def close(self) -> None:
        self._http.close()

    def get(self, path: str, params: Mapping[str, Any] | None = None) -> Any:
        return self.call("GET", path, repeatable=True, params=params).body

    def call(
        self,
        method: str,
        path: str,
        *,
        repeatable: bool,
        params: Mapping[str, Any] | None = None,
        body: bytes | Parts | None = None,
        media_type: str = "application/json",
    ) -> Reply:
        """Any request is tried again if it surely had no effect; a `repeatable` one also if it may have had."""
        if not httpx.URL(path).is_relative_url:
            raise ValueError("`path` must be a path below /api/v1, such as /sessions")
        repeated = False
        for attempt in count():
            pause = min(_FIRST_PAUSE * 2 ** min(attempt, 10), _LONGEST_PAUSE) * random.uniform(0.5, 1)
            failure: GridstateError
            try:
                response = self._send(method, path, params or {}, body, media_type)
            except httpx.RequestError as error:
                in_doubt = not isinstance(error, _NEVER_SENT)
                failure = self._no_reply(error, may_have_applied=in_doubt and not repeatable)
            else:
                if response.is_success:
                    return Reply(self._read(response), repeated)
                failure = self._refusal(response)
                in_doubt = response.status_code in _OUTCOME_UNKNOWN
                if not in_doubt and response.status_code != _TOO_BUSY:
                    break
                asked = _retry_after(response)
                if asked > self._timeout:
                    break
                pause = max(pause, asked)
            if attempt == self._retries or (in_doubt and not repeatable):
                break
            repeated |= in_doubt
            time.sleep(pause)
        raise failure

    def _send(
        self, method: str, path: str, params: Mapping[str, Any], body: bytes | Parts | None, media_type: str
    ) -> httpx.Response:
        query = {name: value for name, value in params.items() if value is not None} or None
        if isinstance(body, bytes):
            return self._http.request(method, path, params=query, content=body, headers={"Content-Type": media_type})
        return self._http.request(method, path, params=query, files=body)

    def _read(self, response: httpx.Response) -> Any:
        try:
            return json.loads(response.content) if response.content else None
        except ValueError:
            raise NoReplyError(f"{self._address} did not answer in JSON; is it Gridstate?") from None

    def _refusal(self, response: httpx.Response) -> GridstateError:
        try:
            return ServiceError(json.loads(response.content))
        except (ValueError, KeyError, TypeError):
            return NoReplyError(
                f"{self._address} answered {response.status_code} {response.reason_phrase} without a problem detail;"
                " that is a proxy or another service, not Gridstate"
            )

    def _no_reply(self, error: httpx.RequestError, may_have_applied: bool) -> NoReplyError:
        advice = "is the service running there?"
        if may_have_applied:
            advice = "the request may have been applied"
        elif isinstance(error, httpx.WriteError):
            # The service refuses a large body unread, and older versions of httpx then miss its answer.
            advice = "the upload was cut off, as when it is past the service's limit on bytes, or the key is wrong"
        elif isinstance(error, httpx.ReadTimeout):
            advice = f"it was silent for {self._timeout:g} s, and a longer `timeout` may help"
        failure = NoReplyError(f"no reply from {self._address} ({type(error).__name__}: {error}); {advice}")
        failure.__cause__ = error
        return failure


def to_json(value: object) -> bytes:
    """Takes NumPy's numbers and arrays too. The service refuses a NaN, and names its field."""

    def plain(other: Any) -> Any:
        if isinstance(other, Mapping):
            return dict(other)
        if hasattr(other, "to_dict"):
            return other.to_dict()
        if hasattr(other, "tolist"):
            return other.tolist()
        raise TypeError(f"a {type(other).__name__} cannot be sent as JSON")

    return json.dumps(value, default=plain).encode()


def _retry_after(response: httpx.Response) -> float:
    """The header holds either seconds or a date."""
    text = response.headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return float(text)
    date = parsedate_tz(text)
    return mktime_tz(date) - time.time() if date else 0.0
