"""Time the solver beside its peers, and as the problem grows. Prints the tables of docs/performance.md."""

import statistics
import time
import tracemalloc
from importlib.metadata import version

import contenders
import numpy as np

import mechlib as ml

ROUNDS = 21


def timed(calls, rounds=ROUNDS):
    """The median seconds per call. The calls take turns, so that a busy moment costs them all alike."""

    def once(call, repeats):
        started = time.perf_counter()
        for _ in range(repeats):
            call()
        return (time.perf_counter() - started) / repeats

    for call in calls.values():
        call()
    repeats = {name: max(1, round(0.03 / once(call, 1))) for name, call in calls.items()}
    runs = [{name: once(call, repeats[name]) for name, call in calls.items()} for _ in range(rounds)]
    return {name: statistics.median(run[name] for run in runs) for name in calls}


def peak_memory(call):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def watt_sixbar():
    fourbar = ml.example("11-5a").with_link(1, points={"O6": "24 in"}).with_link(4, points={"C": "6 in"})
    heavy = {"mass": "0.02 blob", "cg": "5 in", "inertia": "0.2 blob*in^2"}
    more = {5: ml.Link({"C": 0, "D": "11 in"}, **heavy), 6: ml.Link({"O6": 0, "D": "9 in"}, **heavy)}
    return fourbar.replace(links={**fourbar.links, **more}, near={**fourbar.near, "D": ["25 in", "9 in"]})


def peers():
    calls = {
        "mechlib": (contenders.with_mechlib(), "T12"),
        "mechlib, from a new problem": (contenders.with_mechlib_from_new(), "T12"),
        "hand-written numpy": (contenders.with_numpy(), "T12"),
        f"kinepy {version('kinepy')}": (contenders.with_kinepy(), "T12"),
        f"mechanism {version('mechanism')}, motion only": (contenders.with_mechanism(), "alpha4"),
        f"pylinkage {version('pylinkage')} with numba, motion only": (contenders.with_pylinkage(), "alpha4"),
    }
    ours, differences = ml.example("11-5a").sweep(contenders.STEPS), {}
    for name, (call, answer) in calls.items():
        expected = ours[answer].magnitude
        differences[name] = np.abs(call() - expected)[1:-1].max() / np.abs(expected).max()
        assert differences[name] < 0.02, f"{name} solves a different problem"
    times = timed(
        {name: call for name, (call, _) in calls.items()} | {"six": contenders.everything(watt_sixbar())}
    )
    print("| fourbar, 360 positions | ms | time ÷ mechlib's | difference ÷ peak |\n|---|--:|--:|--:|")
    for name in calls:
        ratio = times[name] / times["mechlib"]
        print(f"| {name} | {times[name] * 1e3:.2f} | {ratio:.2f} | {differences[name]:.0e} |")
    print(f"\nmechlib ÷ hand-written numpy: {times['mechlib'] / times['hand-written numpy']:.2f}")
    print(f"Watt sixbar ÷ fourbar: {times['six'] / times['mechlib']:.2f}\n")


def growth():
    counts = (360, 1_000, 10_000, 100_000, 1_000_000)
    calls = {steps: contenders.everything(ml.example("11-5a"), steps) for steps in counts}
    times = timed(calls, 11)
    print("| positions | ms | µs for each | peak MB |\n|--:|--:|--:|--:|")
    for steps, call in calls.items():
        seconds, megabytes = times[steps], peak_memory(call) / 1e6
        print(f"| {steps:,} | {seconds * 1e3:.1f} | {seconds * 1e6 / steps:.2f} | {megabytes:.1f} |")


if __name__ == "__main__":
    peers()
    growth()
