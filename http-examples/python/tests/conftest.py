"""The tests call a real service, which .ci/python starts with a write key and a read key."""

import os
from pathlib import Path

import matplotlib
import pytest

import gridstate

matplotlib.use("agg")


@pytest.fixture(scope="session")
def client():
    if "GRIDSTATE_TEST_READ_KEY" not in os.environ:
        pytest.exit("these tests need a service of their own; run them with .ci/python", returncode=1)
    with gridstate.Client() as client:
        yield client


@pytest.fixture(scope="session")
def run(client):
    """Three seconds of a machine through the 39-bus fault: 91 frames that earn no warning."""
    return client.simulate({"device": "G1", "noise": 0.001})


@pytest.fixture(scope="session")
def whole(client, run):
    return client.estimate(run.frames, run.settings)


@pytest.fixture
def session(client, run):
    with client.create_session(run.settings) as session:
        yield session


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[2]
