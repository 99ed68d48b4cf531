import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import gridstate


def test_a_block_deletes_the_session_that_it_created_and_no_other(client):
    with pytest.raises(ZeroDivisionError):
        with client.create_session({"deviceType": "gfm"}) as created:
            with client.session(created.id) as opened:
                assert opened.describe()["deviceType"] == "gfm"
            assert created.describe()["frames"] == 0
            1 / 0
    with pytest.raises(gridstate.ServiceError, match="404 session-not-found"):
        client.session(created.id)
    created.delete()


def test_chunks_change_nothing_and_report_progress(client, session, run, whole):
    calls = []
    estimates = session.send(run.frames, chunk_rows=17, progress=lambda *call: calls.append(call))
    assert calls == [(17, 91), (34, 91), (51, 91), (68, 91), (85, 91), (91, 91)]
    assert_frame_equal(estimates.table, whole.table, check_exact=True)
    assert_frame_equal(estimates.events, whole.events)
    assert_frame_equal(session.events(), whole.events)
    with client.create_session(run.settings) as at_once:
        at_once.send(run.frames)
        assert session.health() == at_once.health()


def test_progress_can_go_to_standard_error(session, run, capsys):
    session.send(run.frames, chunk_rows=50, progress=True)
    assert capsys.readouterr().err == "\rSent 50 of 91\rSent 91 of 91\n"


def test_rows_out_of_order_are_not_lost_between_chunks(session, run, whole):
    shuffled = run.frames.sample(frac=1, random_state=1)
    assert_frame_equal(session.send(shuffled, chunk_rows=20).table, whole.table, check_exact=True)


def test_the_history_includes_both_ends(session, run, whole):
    session.send(run.frames)
    assert_frame_equal(session.history(1.0, 2.0).table, whole.table.loc[1.0:2.0])


def test_a_session_finds_the_modes_that_its_recording_has(client):
    run = client.simulate({"scenario": "smib", "duration": 6, "noise": 0.001})
    settings = run.settings | {"method": "sa-ukf"}
    with client.create_session(settings) as session:
        session.send(run.frames)
        modes = session.oscillations()
    assert modes["frequency"][0] == pytest.approx(2.1, rel=0.02)


def test_no_rows_give_an_empty_table(session, run, whole):
    with pytest.warns(gridstate.ServiceWarning, match="no-frames"):
        estimates = session.send(run.frames.iloc[:0])
    assert estimates.table.empty and list(estimates.table) == list(whole.table)


def test_a_warning_is_issued_once_from_the_callers_line(session, run):
    frames = run.frames.copy()
    frames.iloc[[45, 85], 2] = np.nan
    with pytest.warns(gridstate.ServiceWarning) as caught:
        estimates = session.send(frames, chunk_rows=40)
    (predicted,) = [w for w in caught if w.message.code == "predicted-frames"]
    assert predicted.filename == __file__
    assert "In chunk 2 of 3; 1 later chunk(s)" in str(predicted.message)
    assert list(estimates.warnings) == [w.message for w in caught]


def test_only_the_last_chunk_says_whether_a_parameter_is_determined(client, run):
    with client.create_session(run.settings | {"estimateParameters": {"H": {"std": 2}}}) as session:
        with pytest.warns(gridstate.ServiceWarning, match="parameter-not-determined"):
            session.send(run.frames.iloc[:5])
        assert session.send(run.frames.iloc[5:], chunk_rows=5).calibration.loc["H", "determined"]


def test_a_warning_made_an_error_leaves_no_session_behind(client):
    with pytest.raises(gridstate.ServiceWarning, match="rk4-rate-limit"):
        client.create_session({"id": "warned", "deviceType": "gfm", "method": "rk4-ukf"})
    with pytest.raises(gridstate.ServiceError, match="session-not-found"):
        client.session("warned")


def test_a_refused_chunk_leaves_the_estimates_before_it(session, run, whole):
    frames = run.frames.astype({"i_r": object})
    frames.iloc[50, 2] = "0.8.1"
    with pytest.raises(gridstate.ServiceError, match="invalid-number.*starts at row 40") as caught:
        session.send(frames, chunk_rows=20)
    assert_frame_equal(caught.value.partial.table, whole.table.iloc[:40])
    assert_frame_equal(session.send(run.frames.iloc[40:]).table, whole.table.iloc[40:])
