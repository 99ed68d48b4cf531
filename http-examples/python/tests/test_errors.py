import os
import pickle

import pytest

import gridstate


def test_a_problem_detail_becomes_an_exception(client):
    with pytest.raises(gridstate.ServiceError, match="did you mean `k_p`") as caught:
        client.create_session({"deviceType": "gfm", "parameters": {"kp": 0.05}})
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.status, error.code, error.field) == (400, "unknown-name", "parameters.kp")
    assert error.problem["type"] == "urn:gridstate:problem:unknown-name"


def test_a_file_past_the_limit_is_refused_by_name(client, tmp_path):
    (tmp_path / "large.csv").write_bytes(b"0,1,0,1,0\n" * 4_000_000)
    with gridstate.Client(retries=0) as impatient, pytest.raises(gridstate.GridstateError, match="limit on bytes"):
        impatient.estimate(tmp_path / "large.csv", {"deviceType": "gfm"})


@pytest.mark.parametrize("key, code", [("", "key-required"), ("not-one-of-its-keys", "invalid-key")])
def test_the_service_needs_its_key(client, key, code):
    with gridstate.Client(api_key=key) as stranger, pytest.raises(gridstate.ServiceError, match=f"401 {code}"):
        stranger.request("GET", "/device-types")


def test_a_read_key_estimates_but_creates_nothing(run, whole):
    with gridstate.Client(api_key=os.environ["GRIDSTATE_TEST_READ_KEY"] + "\n") as reader:
        assert reader.estimate(run.frames, run.settings).table.equals(whole.table)
        with pytest.raises(gridstate.ServiceError, match="403 read-only-key"):
            reader.create_session(run.settings)


def test_a_malformed_key_is_not_quoted():
    with pytest.raises(ValueError) as caught:
        gridstate.Client(api_key="first\nsecond")
    assert "first" not in str(caught.value)


def test_the_key_goes_only_below_the_clients_url(client):
    with pytest.raises(ValueError, match="must be a path"):
        client.request("GET", os.environ["GRIDSTATE_URL"] + "/api/v1/device-types")


def test_the_url_needs_a_scheme_and_may_end_with_the_prefix(client):
    with pytest.raises(ValueError, match="must start with http"):
        gridstate.Client(os.environ["GRIDSTATE_URL"].removeprefix("http://"))
    with gridstate.Client(os.environ["GRIDSTATE_URL"] + "/api/v1/") as other:
        assert other.request("POST", "/analyses/stability", json={"deviceType": "gfm"})["rk4MinFrameRate"] > 1000
