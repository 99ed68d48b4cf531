import io
import os

import httpx
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import gridstate


def test_the_table_is_the_services_own_csv(run, whole):
    reply = httpx.post(
        os.environ["GRIDSTATE_URL"] + "/api/v1/estimations",
        json={"session": run.settings, "frames": run.frames.reset_index().to_dict("records")},
        headers={"Accept": "text/csv", "X-API-Key": os.environ["GRIDSTATE_API_KEY"]},
        timeout=60,
    )
    expected = pd.read_csv(io.StringIO(reply.text), index_col="t", float_precision="round_trip")
    assert_frame_equal(whole.table, expected, check_exact=True)


def test_the_estimates_follow_the_truth(run, whole):
    error = whole.states - run.truth
    assert error["delta"].abs().max() < 0.1 * np.ptp(run.truth["delta"])
    assert whole.units["delta"] == "rad"
    assert whole.health["frames"] > 0
    assert list(whole.events["kind"]) == ["grid-disturbance"]
    assert whole.events["start"].iloc[0] == pytest.approx(0.5, abs=0.04)
    assert whole.calibration.empty


def test_the_band_has_the_stated_level(whole):
    low, high = whole.band()
    assert np.allclose((high - low)["delta"] / np.sqrt(whole.table["var_delta"]), 2 * 1.959964)
    assert np.allclose((high + low) / 2, whole.states)
    with pytest.raises(ValueError, match="between 0 and 1"):
        whole.band(95)


def test_smoothing_narrows_the_band(client, run, whole):
    smoothed = client.estimate(run.frames, run.settings, smooth=True)
    assert smoothed.std["omega"].mean() < whole.std["omega"].mean()


def test_a_frame_without_an_estimate_is_nan(client, run):
    frames = run.frames.copy()
    frames.iloc[0] = np.nan
    with pytest.warns(gridstate.ServiceWarning):
        estimates = client.estimate(frames, {"deviceType": "sm"})
    assert estimates.table["status"].iloc[0] == "waiting"
    assert estimates.states.iloc[0].isna().all() and estimates.states.iloc[1:].notna().all(axis=None)


def test_a_recording_that_diverges_ends_early_with_a_warning(client, examples):
    with pytest.warns(gridstate.ServiceWarning):
        estimates = client.estimate(examples / "fault-recording.json", {"deviceType": "gfm", "method": "rk4-ukf"})
    assert "filter-diverged" in [warning.code for warning in estimates.warnings]
    assert len(estimates.table) < 91


def test_settings_may_hold_numpy_values(client, run, whole):
    settings = run.settings | {"noise": {"input": np.eye(2) * 1e-6, "output": 1e-6}, "base": {"hz": np.int64(60)}}
    assert_frame_equal(client.estimate(run.frames, settings).table, whole.table)


def test_a_ringdown_gives_its_mode(client):
    t = np.arange(120) / 20
    swing = 0.2 * np.exp(-0.546 * t) * np.cos(13.2 * t) + np.random.default_rng(1).normal(0, 1e-3, t.size)
    frames = pd.DataFrame({"t": t, "v_g": 1.0, "p": 0.8 + swing})
    modes = client.oscillations(frames, {"deviceType": "smib"})
    assert modes["frequency"][0] == pytest.approx(13.2 / (2 * np.pi), rel=0.01)
    assert modes["dampingRatio"][0] == pytest.approx(0.546 / 13.2, rel=0.1)
    assert modes.attrs["analysed"]["frameRate"] == pytest.approx(20)


def test_the_plot_draws_estimate_band_truth_and_events(run, whole):
    figure = whole.plot("omega", "nis", truth=run.truth, level=0.99)
    speed, nis = figure.axes
    assert (speed.get_ylabel(), nis.get_ylabel(), nis.get_xlabel()) == ("omega [pu]", "NIS", "Time [s]")
    assert np.array_equal(speed.lines[0].get_ydata(), whole.states["omega"])
    assert np.array_equal(speed.lines[1].get_ydata(), run.truth["omega"])
    assert speed.collections[0].get_paths()[0].vertices[:, 1].max() == whole.band(0.99)[1]["omega"].max()
    assert {"99 % band", "truth", "grid-disturbance"} <= {text.get_text() for text in speed.get_legend().get_texts()}
    plt.close(figure)


def test_the_plot_names_what_there_is(whole):
    with pytest.raises(ValueError, match="no 'speed'.*omega"):
        whole.plot("speed")
