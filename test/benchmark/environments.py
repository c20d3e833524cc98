"""How fast the environments are beside the command, with eight saturated stations on 802.11b.

    PYTHONPATH=build/python build-venv/bin/python test/benchmark/environments.py
"""

import resource
import statistics
import time

import gymnasium
import numpy as np
import wifi_policing as wp
import wifi_policing.envs

CHEAT = "WifiPolicing/Cheat-v0"
TRIALS = 5


def network(duration):
    stations = [{"name": "selfish", "cw_min": 15}, {"name": "fair", "count": 7}]
    return {"duration": duration, "policing.update_period": min(10, duration / 2),
            "stations": stations}


def speed(simulated_s, work):
    start = time.perf_counter()
    work()
    return simulated_s / (time.perf_counter() - start)


def of_engine(engine, duration):
    """With no agent. The shortest run is taken off, which leaves out the set-up."""
    def seconds(length):
        return 1 / speed(1, lambda: wp._core.command(
            ["run", f"--engine={engine}", "--set", f"duration={length}", "--set", "warmup=0",
             "--set", "stations.fair.count=7", str(wp.EXAMPLES / "scenarios/halved-cwmin.toml")],
            lambda text: None, lambda text: None, lambda text: None, {}))

    return duration / (seconds(duration) - seconds(0.001))


def of_one(steps):
    env = gymnasium.make(CHEAT, scenario=network(steps), step=1)
    action = env.unwrapped.action_for(cw_min=15)
    env.reset(seed=1)
    return speed(steps, lambda: all(env.step(action) for _ in range(steps)))


def of_vector(count, threads, steps):
    """Each agent changes its CWmin at every step."""
    envs = gymnasium.make_vec(CHEAT, count, threads=threads, scenario=network(600), step=0.01)
    actions = [np.tile(envs.action_for(cw_min=window), (count, 1)) for window in (15, 31)]
    envs.reset(seed=1)
    return speed(count * steps / 100, lambda: all(envs.step(actions[i % 2]) for i in range(steps)))


def report(name, target, ratio):
    ratios = sorted(ratio() for _ in range(TRIALS))
    print(f"{name}: {statistics.median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f}); "
          f"the target is {target}", flush=True)


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def memory():
    env = gymnasium.make(CHEAT, scenario=network(1000), step=0.01)
    actions = [env.unwrapped.action_for(cw_min=window) for window in (15, 31)]
    peaks = []
    for _ in range(10):
        env.reset()
        all(env.step(actions[i % 2]) for i in range(100_000))
        peaks.append(peak_megabytes())
    print(f"peak memory after 100,000 steps and a million: {peaks[0]:.1f} MB, {peaks[-1]:.1f} MB")


if __name__ == "__main__":
    memory()
    report("one environment at 1 s, over the command on slot", 0.5,
           lambda: of_one(20_000) / of_engine("slot", 20_000))
    report("256 at 10 ms on one thread, over the ns3 engine", 1000,
           lambda: of_vector(256, 1, 2000) / of_engine("ns3", 5))
    for count in (256, 2048):
        report(f"{count} at 10 ms, two threads over one", 1.7,
               lambda: of_vector(count, 2, 10**6 // count) / of_vector(count, 1, 10**6 // count))
