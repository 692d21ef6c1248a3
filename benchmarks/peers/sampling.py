"""Plain Monte Carlo by a peer, on one thread: sampling.py numpy|openturns CASE SAMPLES. Prints the failure probability.

The cases are those of SamplingBenchmark.cs. Each peer is used the fastest way that we found.
"""
import math
import os
import sys

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OPENTURNS_NUM_THREADS"] = "1"
peer, case, samples = sys.argv[1], sys.argv[2], int(sys.argv[3])
MEANS, SDS = [120, 120, 120, 120, 50, 40], [12, 12, 12, 12, 10, 8]
WEIGHTS = [1, 2, 2, 1, -5, -5]
LAW = case if case in ("gumbel", "uniform", "weibull", "gamma") else "lognormal"
FORMULA = "0.09*x1^1.5 + 22*sqrt(x2) + x3^2/60 + x4 - 5*x5 - 1.5*x6^(4/3)" if case == "powers" else "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6"
COPULA = 2 * math.sin(math.pi * 0.3 / 6)  # Spearman 0.3 between x1 and x2, x3 and x4, x5 and x6


def weibull_shape(cov):
    low, high = 1.0, 100.0
    for _ in range(60):
        shape = (low + high) / 2
        low, high = (shape, high) if math.gamma(1 + 2 / shape) / math.gamma(1 + 1 / shape) ** 2 - 1 > cov**2 else (low, shape)
    return shape


def with_numpy():
    import numpy as np

    block = 10_000
    random, x = np.random.Generator(np.random.SFC64(1)), np.empty((6, block))
    mean, sd = np.array(MEANS, float)[:, None], np.array(SDS, float)[:, None]
    sigma = np.sqrt(np.log1p((sd / mean) ** 2))
    shape = np.array([[weibull_shape(s / m)] for m, s in zip(MEANS, SDS)])
    weibull_scale = mean / np.array([[math.gamma(1 + 1 / k)] for k in shape[:, 0]])

    def affine(scale, offset):
        np.multiply(x, scale, out=x)
        np.add(x, offset, out=x)

    failures = 0
    for _ in range(samples // block):
        if LAW == "lognormal":
            random.standard_normal(out=x)
            if case == "correlated":
                x[1::2] *= math.sqrt(1 - COPULA**2)
                x[1::2] += COPULA * x[0::2]
            affine(sigma, np.log(mean) - sigma**2 / 2)
            np.exp(x, out=x)
        elif LAW == "uniform":
            random.random(out=x)
            affine(math.sqrt(12) * sd, mean - math.sqrt(3) * sd)
        elif LAW == "gamma":
            for i in range(6):
                random.standard_gamma((MEANS[i] / SDS[i]) ** 2, out=x[i])
            x *= sd**2 / mean
        else:
            random.standard_exponential(out=x)
            np.log(x, out=x)
            if LAW == "gumbel":
                affine(-sd * math.sqrt(6) / math.pi, mean - np.euler_gamma * sd * math.sqrt(6) / math.pi)
            else:
                affine(1 / shape, np.log(weibull_scale))
                np.exp(x, out=x)
        if case == "powers":
            g = 0.09 * x[0] ** 1.5 + 22 * np.sqrt(x[1]) + x[2] ** 2 / 60 + x[3] - 5 * x[4] - 1.5 * x[5] ** (4 / 3)
        else:
            g = np.dot(WEIGHTS, x)
        failures += np.count_nonzero(g < 0)
    return failures / samples


def with_openturns():
    import openturns as ot

    laws = {
        "lognormal": lambda m, s: ot.LogNormalMuSigma(m, s).getDistribution(),
        "gumbel": lambda m, s: ot.GumbelMuSigma(m, s).getDistribution(),
        "weibull": lambda m, s: ot.WeibullMinMuSigma(m, s).getDistribution(),
        "gamma": lambda m, s: ot.GammaMuSigma(m, s).getDistribution(),
        "uniform": lambda m, s: ot.Uniform(m - math.sqrt(3) * s, m + math.sqrt(3) * s),
    }
    correlation = ot.CorrelationMatrix(6)
    for i in (0, 2, 4):
        correlation[i, i + 1] = COPULA
    copula = ot.NormalCopula(correlation) if case == "correlated" else ot.IndependentCopula(6)
    inputs = ot.RandomVector(ot.ComposedDistribution([laws[LAW](m, s) for m, s in zip(MEANS, SDS)], copula))
    margin = ot.CompositeRandomVector(ot.SymbolicFunction([f"x{i}" for i in range(1, 7)], [FORMULA]), inputs)
    algorithm = ot.ProbabilitySimulationAlgorithm(ot.ThresholdEvent(margin, ot.Less(), 0), ot.MonteCarloExperiment())
    algorithm.setBlockSize(2000)
    algorithm.setMaximumOuterSampling(samples // 2000)
    algorithm.setMaximumCoefficientOfVariation(-1)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


print(with_numpy() if peer == "numpy" else with_openturns())
