"""Each metric says what its name says, also at the edges."""

import json

import pandas as pd
import pytest


@pytest.fixture
def summary(command, sweep_file, tmp_path):
    def sweep(table, top, *settings, engine="slot"):
        command("sweep", sweep_file(table, top), "--out=o", f"--engine={engine}",
                *(f"--set={setting}" for setting in settings))
        return pd.read_csv(tmp_path / "o" / "summary.csv")

    return sweep


def of(table, group):
    return table[table["group"] == group].reset_index()


def test_policing_cost_shows_the_harm_that_honest_loss_hides(summary):
    table = summary(
        "runs = 20\npolicing.enabled = [true, false]\nstations.selfish.cw_min = [15, 31]",
        "duration = 120\nwarmup = 40\npolicing = { alpha = 0.9, update_period = 0.5 }",
        "stations.fair.count=19",
    )
    fair = of(table, "fair")
    expected = 1 - fair["throughput_mbps"] / fair["throughput_mbps"][3]
    assert list(fair["policing_cost"]) == pytest.approx(list(expected), abs=0.003)
    assert list(fair["policing_cost"][:2]) == pytest.approx([0.066, 0.059], abs=0.003)
    assert fair["honest_loss"][0] < 0.01
    assert of(table, "selfish")["policing_cost"].equals(fair["policing_cost"])


@pytest.mark.parametrize("engine", ["slot", "analytic"])
@pytest.mark.parametrize(
    "alpha, truth, too_short, long_enough",
    [(0.002, 2000, [20, 180, 1500], [12000]), (0.01, 460, [60, 180], [2400, 6000]),
     (0.1, 46, [30], [240, 1000, 6000])],
)
def test_settling_time_is_empty_or_right(summary, engine, alpha, truth, too_short, long_enough):
    table = summary(f"runs = 6\nbaseline = false\nduration = {too_short + long_enough}",
                    f"policing.alpha = {alpha}", "stations.fair.count=7", engine=engine)
    cheat = of(table, "selfish").set_index("duration")
    assert cheat.loc[too_short, ["settling_time_s", "overshoot"]].isna().all(axis=None)
    for duration in long_enough:
        assert cheat.loc[duration, "settling_time_s"] == pytest.approx(truth, rel=0.3)
        assert cheat.loc[duration, "overshoot"] < 0.01


def test_an_overshoot_does_not_grow_with_the_run(summary):
    table = summary("runs = 6\nbaseline = false\nduration = [600, 6000]", "",
                    "stations.selfish.cw_min=31", "stations.selfish.txop=6.413",
                    "stations.fair.count=2")
    cheat = of(table, "selfish")
    expected = cheat["highest_p_nack"][1] - cheat["p_nack"][1]
    assert expected > 0.3 and list(cheat["overshoot"]) == pytest.approx([expected] * 2, rel=0.05)


@pytest.mark.parametrize("engine", ["slot", "analytic"])
def test_an_expelled_station_has_no_rate_ratio(summary, command, engine):
    settings = ("stations.selfish.cw_max=15", "stations.fair.count=2")
    table = summary("runs = 2", "duration = 300\nwarmup = 200", *settings, engine=engine)
    assert list(table["rate_ratio"].isna()) == list(table["delay_ms"].isna()) == [True, False]
    assert (table["throughput_mbps"][0], table["jain"][0]) == (0, pytest.approx(1, abs=0.001))
    result = json.loads(command("run", "sweep.toml", f"--engine={engine}", "--json",
                                *(f"--set={setting}" for setting in settings)).stdout)
    assert result["stations"][0]["rate_ratio"] is result["groups"][0]["rate_ratio"] is None


def test_curves_start_where_the_cheat_plays_fair(summary):
    table = summary("runs = 5\nstations.selfish.cw_min = [15, 31]", "duration = 60",
                    "stations.fair.count=3", "stations.fair.retry_limit=4")
    assert table["honest_loss"][0] > 0.02
    assert list(table["gain"][2:]) == pytest.approx([1, 1], abs=0.03)
    assert list(table["honest_loss"][2:]) == pytest.approx([0, 0], abs=0.01)


def test_a_declared_role_decides_who_is_the_baseline(summary):
    table = summary('runs = 5\nstations.selfish.role = ["cheat", "honest"]',
                    "duration = 60\npolicing.enabled = false")
    as_cheat, as_honest = of(table, "selfish")["gain"]
    assert as_cheat > 1.3 and as_honest == 1
    assert of(table, "selfish")["throughput_mbps"].nunique() == 1, "a role changes no seed"


def test_fairness_is_judged_while_a_station_is_there(summary):
    table = summary("runs = 3", "duration = 100\npolicing.enabled = false",
                    "stations.selfish.cw_min=31", "stations.fair.start=50")
    assert table["jain"][0] > 0.999


def test_one_run_has_no_interval(summary):
    assert summary("runs = 1", "duration = 20").filter(like="_ci95").isna().all(axis=None)


@pytest.mark.parametrize("engine", ["slot", "analytic"])
def test_delay_and_airtime_fit_the_rates_of_a_saturated_station(summary, engine):
    table = summary("runs = 2", "duration = 100\npolicing.enabled = false", engine=engine)
    assert list(table["delay_ms"] * table["throughput_mbps"]) == pytest.approx([8, 8], rel=0.002)
    frame_s = table["airtime_share"] / table["attempts_per_s"]
    assert list(frame_s) == pytest.approx([966e-6] * 2, rel=0.002)
    assert table["delay_p99_ms"].isna().all() == (engine == "analytic")
