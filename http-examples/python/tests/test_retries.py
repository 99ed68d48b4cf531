"""A proxy on loopback stands before the real service, and fails as each test tells it to."""

import json
import os
import socket
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer

import httpx
import pytest
from pandas.testing import assert_frame_equal

import gridstate

PASS = "pass"
LOSE_REPLY = "lose the reply"


def refusal(status, code, retry_after=None):
    body = json.dumps({"status": status, "code": code, "detail": "not now"}).encode()
    return status, body, {} if retry_after is None else {"Retry-After": retry_after}


class Proxy(BaseHTTPRequestHandler):
    def relay(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        step = PASS
        if self.command != "GET":
            self.server.writes += 1
            step = self.server.plan.pop(0) if self.server.plan else PASS
        if step in (PASS, LOSE_REPLY):
            headers = {name: self.headers[name] for name in ("Content-Type", "X-API-Key") if name in self.headers}
            reply = self.server.service.request(self.command, self.path, content=body, headers=headers)
            if step == LOSE_REPLY:
                return
            step = reply.status_code, reply.content, {}
        status, content, headers = step
        self.send_response(status)
        for name, value in (headers | {"Content-Length": len(content)}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = do_DELETE = relay

    def log_message(self, *message):
        pass


@pytest.fixture
def proxy(client):
    with HTTPServer(("127.0.0.1", 0), Proxy) as server:
        server.plan, server.writes = [], 0
        server.service = httpx.Client(base_url=os.environ["GRIDSTATE_URL"], timeout=60)
        server.client = gridstate.Client(f"http://127.0.0.1:{server.server_port}", retries=2)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        with server.service, server.client:
            yield server
        server.shutdown()


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    asked = []
    monkeypatch.setattr(time, "sleep", asked.append)
    return asked


def test_a_busy_service_is_given_the_time_it_asks_for(proxy, pauses):
    proxy.plan = [refusal(429, "too-busy", "7"), refusal(429, "too-busy", formatdate(time.time() + 100, usegmt=True))]
    with proxy.client.create_session({"deviceType": "gfm"}):
        assert proxy.writes == 3
    assert pauses[0] == 7 and 30 < pauses[1] <= 100


def test_a_wait_beyond_the_timeout_is_left_to_the_caller(proxy, pauses):
    proxy.plan = [refusal(429, "too-busy", "3600")]
    with pytest.raises(gridstate.ServiceError, match="too-busy"):
        proxy.client.simulate()
    assert pauses == []


def test_retries_back_off_and_end(proxy, pauses):
    proxy.plan = [refusal(503, "unavailable", "soon")] * 5
    with pytest.raises(gridstate.ServiceError, match="unavailable"):
        proxy.client.simulate()
    assert proxy.writes == 3 and 0 < pauses[0] <= pauses[1]


@pytest.mark.parametrize("status", [400, 409, 500])
def test_other_refusals_are_final(proxy, status):
    proxy.plan = [refusal(status, "final")]
    with pytest.raises(gridstate.ServiceError, match="final"):
        proxy.client.simulate()
    assert proxy.writes == 1


def test_a_lost_reply_costs_no_estimate_and_no_event(proxy, run, whole):
    with proxy.client.create_session(run.settings) as session:
        proxy.plan = [LOSE_REPLY, PASS, (502, b"<h1>Bad Gateway</h1>", {})]
        with pytest.warns(gridstate.ServiceWarning, match="duplicate-frames"):
            estimates = session.send(run.frames, chunk_rows=50)
        assert session.describe()["frames"] == 91
    assert_frame_equal(estimates.table.drop(columns="status"), whole.table.drop(columns="status"), check_exact=True)
    assert_frame_equal(estimates.events, whole.events)


def test_a_lost_reply_does_not_bring_back_older_events(proxy, session, run):
    assert session.send(run.frames.iloc[:80]).events["end"].notna().tolist() == [True]
    proxy.plan = [LOSE_REPLY]
    with pytest.warns(gridstate.ServiceWarning, match="duplicate-frames"):
        assert proxy.client.session(session.id).send(run.frames.iloc[80:]).events.empty


def test_a_creation_in_doubt_is_not_repeated(proxy, client):
    proxy.plan = [LOSE_REPLY, refusal(503, "unavailable")]
    with pytest.raises(gridstate.NoReplyError, match="may have been applied"):
        proxy.client.create_session({"id": "in-doubt", "deviceType": "gfm"})
    with pytest.raises(gridstate.ServiceError, match="unavailable"):
        proxy.client.request("POST", "/sessions", json={"deviceType": "gfm"})
    assert proxy.writes == 2
    client.session("in-doubt").delete()


def test_a_deletion_whose_reply_is_lost_succeeds(proxy):
    with proxy.client.create_session({"deviceType": "gfm"}):
        proxy.plan = [LOSE_REPLY]
    assert proxy.writes == 3


def test_a_failed_deletion_does_not_hide_the_blocks_error(proxy, client):
    with pytest.raises(ZeroDivisionError):
        with proxy.client.create_session({"deviceType": "gfm"}) as session:
            proxy.plan = [refusal(500, "broken")]
            1 / 0
    session.delete()


@pytest.mark.parametrize("status", [200, 302, 404])
def test_a_page_that_is_not_the_services_is_named_so(proxy, status):
    proxy.plan = [(status, b"<h1>Sign in</h1>", {"Location": "/login"})]
    with pytest.raises(gridstate.NoReplyError, match="Gridstate"):
        proxy.client.simulate()


def test_a_request_that_never_left_is_always_retried(pauses):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with gridstate.Client(f"http://127.0.0.1:{deaf.getsockname()[1]}", retries=3) as client:
            with pytest.raises(gridstate.NoReplyError, match="is the service running"):
                client.create_session({"deviceType": "gfm"})
    assert len(pauses) == 3
