"""The environments keep their libraries' rules, and play the command's simulation."""

import gymnasium
import numpy as np
import pytest
import wifi_policing as wp
from conftest import needs_ns3
from gymnasium.utils.env_checker import check_env
from pettingzoo.test import parallel_api_test, parallel_seed_test
from wifi_policing.envs import parallel_env

pytestmark = pytest.mark.filterwarnings("error", "ignore::DeprecationWarning",
                                        "ignore::wifi_policing.ScenarioWarning")

CHEAT, POLICE = "WifiPolicing/Cheat-v0", "WifiPolicing/Police-v0"
ENGINES = ["slot", pytest.param("ns3", marks=needs_ns3)]
UNPOLICED = {"policing.enabled": False}


def network(duration=3, selfish={}, fair={}, **top):
    stations = [{"name": "selfish", **selfish}, {"name": "fair", "count": 2, **fair}]
    return {"duration": duration, "stations": stations, **top}


def hold(env, action, seed=1):
    """The observations, rewards and infos of an episode."""
    env.reset(seed=seed)
    steps, ended = [], False
    while not ended:
        seen, reward, _, ended, info = env.step(action)
        assert seen in env.observation_space
        steps.append((seen, reward, info))
    return [np.array(column) for column in zip(*steps)]


@pytest.mark.parametrize("name", [CHEAT, POLICE])
def test_gymnasiums_checks(name):
    check_env(gymnasium.make(name, scenario=network(), step=0.5).unwrapped)


def test_pettingzoos_checks():
    def make():
        return parallel_env(scenario=network(), agents=["selfish", "fair", "ap"], step=0.25)

    assert make().possible_agents == ["selfish", "fair-1", "fair-2", "ap"]
    parallel_api_test(make())
    parallel_seed_test(make)


@pytest.mark.parametrize("scenario, step", [
    (network(30, **{"policing.update_period": 2}), 0.01),
    (network(**UNPOLICED, fair={"traffic": "poisson", "frame_error_rate": 0.1}), 0.1),
    (network(**UNPOLICED, selfish={"start": 1, "distance": 30}, fair={"distance": 30}), 1),
    (network(**UNPOLICED, standard="802.11ax"), 0.003),
    (network(**{"policing.scheme": "robust"}), 0.5),
    (network(**UNPOLICED, aps=[{"name": "a"}, {"name": "b", "x": 900}], fair={"ap": "b"}), 0.5),
])
def test_an_action_that_is_held_gives_the_commands_throughput(scenario, step):
    env = gymnasium.make(CHEAT, scenario=scenario, step=step)
    _, rewards, infos = hold(env, env.unwrapped.action_for(cw_min=7, cw_max=63, aifsn=1), seed=5)
    keys = {"stations.selfish": {"cw_min": 7, "cw_max": 63, "aifsn": 1}}
    expected = wp.run(scenario, "slot", seed=5, set=keys).stations["throughput_mbps"]
    assert rewards.mean() == pytest.approx(expected[0], rel=1e-9)
    goodputs = np.mean([info["goodput_mbps"] for info in infos], axis=0)
    assert goodputs == pytest.approx(list(expected), rel=1e-9)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_station_feels_each_change_of_its_action(engine):
    env = gymnasium.make(CHEAT, scenario=network(**UNPOLICED), engine=engine)
    env.reset(seed=1)
    actions = [env.unwrapped.action_for(cw_min=window) for window in (31, 3, 255)]
    fair, greedy, meek = [env.step(action) for action in actions]
    assert meek[1] < fair[1] / 3 < greedy[1] / 6
    assert greedy[0][1] > 2 * fair[0][1], "airtime"
    assert [step[4]["cheat"][0] for step in (fair, greedy)] == [False, True]
    assert meek[3] and list(meek[0][2:]) == pytest.approx([1, 0.8, 1, 2 / 15])
    with pytest.raises(RuntimeError, match="call reset"):
        env.step(actions[0])


@pytest.mark.parametrize("engine", ENGINES)
def test_an_ap_sees_a_cheat_and_can_slow_it(engine):
    scenario = network(selfish={"cw_min": 15}, **{"policing.scheme": "robust"})
    env = gymnasium.make(POLICE, scenario=scenario, engine=engine)
    seen, idle_rewards, infos = hold(env, [0, 0, 0])
    assert list(infos[0]["cheat"]) == [True, False, False]
    unpoliced = wp.run(network(selfish={"cw_min": 15}, **UNPOLICED), engine).stations
    assert seen[..., 0].mean(axis=0) == pytest.approx(list(unpoliced["rate_ratio"]), rel=0.03)
    assert idle_rewards.mean() == pytest.approx(unpoliced["throughput_mbps"][1:].mean())

    seen, rewards, infos = hold(env, [1, 0, 0])
    assert all(info["goodput_mbps"][0] == 0 for info in infos)
    assert (seen[:, 0, 2] == 1).all() and rewards.mean() > 1.5 * idle_rewards.mean()


def test_each_ap_polices_its_own_stations():
    scenario = network(aps=[{"name": "a"}, {"name": "b", "x": 900}], fair={"ap": "b"})
    game = parallel_env(scenario=scenario, agents=["b", "a"])
    game.reset(seed=1)
    seen, _, _, _, infos = game.step({"a": [0], "b": [0, 1]})
    assert (seen["a"].shape, seen["b"].shape) == ((1, 4), (2, 4))
    assert list(infos["a"]["goodput_mbps"] > 0) == [True, True, False]


@pytest.mark.parametrize("name", [CHEAT, POLICE])
@pytest.mark.parametrize("threads", [1, 3])
def test_a_vector_is_its_single_environments(name, threads):
    options = dict(scenario=network(0.1), step=0.03)
    ours = gymnasium.make_vec(name, 5, threads=threads, **options)
    theirs = gymnasium.make_vec(name, 5, vectorization_mode="sync", **options)
    assert ours.action_space == theirs.action_space
    np.testing.assert_equal(ours.reset(seed=9), theirs.reset(seed=9))
    ours.action_space.seed(1)
    for _ in range(4):
        actions = ours.action_space.sample()
        step = ours.step(actions)
        np.testing.assert_equal(step, theirs.step(actions))
    assert step[3].all()
    np.testing.assert_equal(ours.step(actions), theirs.step(actions))
    assert len(set(ours.step(actions * 0 + actions[0])[4]["goodput_mbps"].sum(axis=1))) > 1


@pytest.mark.parametrize("options, message", [
    (dict(agent="selfsh"), "did you mean selfish"),
    (dict(agent="fair"), 'name one, as in agent = "fair-1"'),
    (dict(agent="ap"), "is no station"),
    (dict(step=0), "from 0.001 s"),
    (dict(step=4), "duration of 3 s"),
    (dict(windows=[7, 3]), "rising"),
    (dict(engine="analytic"), "has no steps"),
    (dict(set={"stations.selfish.traffic": "tcp"}), "ns3"),
    (dict(set={"stations.selfish.direction": "down"}), "does not contend"),
])
def test_a_wrong_environment_is_refused(options, message):
    with pytest.raises(wp.InputError, match=message):
        gymnasium.make(CHEAT, scenario=network(), **options)


@pytest.mark.parametrize("name, action", [
    (CHEAT, [11, 0, 0]), (CHEAT, [0, -1, 0]), (CHEAT, [0.5, 0, 0]), (CHEAT, [0, 0, 16]),
    (CHEAT, 3), (POLICE, [0, np.nan, 0]), (POLICE, [0]),
])
def test_a_wrong_action_is_refused_and_the_episode_goes_on(name, action):
    env = gymnasium.make(name, scenario=network()).unwrapped
    env.reset(seed=1)
    with pytest.raises(wp.InputError):
        env.step(action)
    assert env.step([0, 0, 0])[1] > 0
