import time


def best_of(repeats, *functions):
    """The least time of each function in seconds. They take turns, so they share any noise."""
    times = [[] for _ in functions]
    for _ in range(repeats + 1):
        for own, function in zip(times, functions, strict=True):
            start = time.perf_counter()
            function()
            own.append(time.perf_counter() - start)
    return [min(own[1:]) for own in times]


def race(task, ours, peers, repeats=7):
    own, *others = best_of(repeats, ours, *peers.values())
    rivals = ", ".join(f"{name} {1e3 * t:.3g} ms" for name, t in zip(peers, others, strict=True))
    print(
        f"{task}: {1e3 * own:.3g} ms, {min(others) / own:.1f}× the fastest of {rivals}", flush=True
    )
