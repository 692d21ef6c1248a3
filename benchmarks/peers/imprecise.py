"""The cases of ImpreciseBenchmark.cs in plain numpy, on one thread: imprecise.py update|formula COUNT. Prints the bounds on the mean."""
import os
import sys

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np

case, count = sys.argv[1], int(sys.argv[2])
random = np.random.default_rng(1)
LEVELS = 1000


def update(low=1e-4, high=4e-3, mean=1e-3, failures=2, demands=1500):
    """All curves advance together. Each places its points in its own random order, within what the mean still allows."""
    rows = np.arange(count)
    order = random.permuted(np.tile(np.arange(1, LEVELS + 1), (count, 1)), axis=1)
    left, right = np.tile(np.arange(-1, LEVELS + 1), (count, 1)), np.tile(np.arange(1, LEVELS + 3), (count, 1))
    for k in order.T[::-1]:
        before, after = left[rows, k], right[rows, k]
        right[rows, before], left[rows, after] = after, before
    x = np.empty((count, LEVELS + 2))
    x[:, 0], x[:, -1] = low, high
    least, most = np.full(count, low), np.full(count, high)
    for k in order.T:
        before, after = left[rows, k], right[rows, k]
        floor, ceiling, lifted, held = x[rows, before], x[rows, after], (after - k) / LEVELS, (k - before) / LEVELS
        start, end = np.maximum(floor, ceiling - (most - mean) / held), np.minimum(ceiling, floor + (mean - least) / lifted)
        value = x[rows, k] = np.clip(start + random.random(count) * (end - start), floor, ceiling)
        least += lifted * (value - floor)
        most -= held * (ceiling - value)
    x = x[:, 1:-1]
    weights = np.exp(failures * np.log(x) + (demands - failures) * np.log1p(-x))
    weights /= weights.sum(axis=1, keepdims=True)
    levels = np.linspace(0, 1, LEVELS + 1)
    quantiles = np.array([curve[np.minimum(np.searchsorted(cdf, levels), LEVELS - 1)] for curve, cdf in zip(x, weights.cumsum(axis=1))])
    table = np.sort(quantiles, axis=0)[np.rint(np.linspace(0, count - 1, 101)).astype(int)]
    assert table.shape == (101, 1001)
    return np.quantile((weights * x).sum(axis=1), [0.05, 0.95])


def formula():
    """The corners are chosen by hand, since the formula is monotone; the draws are stratified and the percentiles found, as Surety does."""
    def draw(low, high, mean):
        p = np.arange(LEVELS + 1) / LEVELS
        with np.errstate(divide="ignore"):
            lower, upper = np.maximum(low, mean - (high - mean) * (1 - p) / p), np.minimum(high, mean + (mean - low) * p / (1 - p))
        level = random.permutation(count) * LEVELS // count
        return lower[level], upper[level + 1]

    area, perimeter, slope, roughness = draw(80, 100, 90), draw(30, 40, 35), draw(0.001, 0.003, 0.0016), draw(0.012, 0.025, 0.017)
    ends = [1.49 * area[k] ** (5 / 3) * perimeter[1 - k] ** (-2 / 3) * np.sqrt(slope[k]) / roughness[1 - k] for k in (0, 1)]
    for end in ends:
        np.percentile(end, [1, 5, 25, 50, 75, 95, 99])
    return [end.mean() for end in ends]


print(*(update() if case == "update" else formula()))
