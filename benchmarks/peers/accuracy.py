"""OpenTURNS on reliability problems: accuracy.py PROBLEMS.json SEEDS. Prints [pf, evaluations] or null, by problem, method and seed."""
import json
import math
import re
import sys

import openturns as ot

ot.Log.Show(ot.Log.NONE)
LAWS = {
    "normal": ot.Normal,
    "lognormal": lambda m, s: ot.LogNormalMuSigma(m, s).getDistribution(),
    "gumbel": lambda m, s: ot.GumbelMuSigma(m, s).getDistribution(),
    "uniform": lambda m, s: ot.Uniform(m - math.sqrt(3) * s, m + math.sqrt(3) * s),
    "exponential": lambda m, s: ot.Exponential(1 / m),
}


def form(event, law):
    algorithm = ot.FORM(ot.AbdoRackwitz(), event, law.getMean())
    algorithm.run()
    return algorithm.getResult()


def importance(event, law):
    algorithm = ot.PostAnalyticalImportanceSampling(form(event, law))
    algorithm.setBlockSize(500)
    algorithm.setMaximumOuterSampling(400)
    algorithm.setMaximumCoefficientOfVariation(0.02)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def subset(event, law):
    algorithm = ot.SubsetSampling(event)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def attempt(method, problem, seed):
    law = ot.ComposedDistribution([LAWS[name](mean, sd) for name, mean, sd in problem["variables"]])
    margin = ot.SymbolicFunction([f"x{i + 1}" for i in range(law.getDimension())], [re.sub(r"\bln\b", "log", problem["margin"])])
    event = ot.ThresholdEvent(ot.CompositeRandomVector(margin, ot.RandomVector(law)), ot.Less(), 0)
    ot.RandomGenerator.SetSeed(seed)
    try:
        pf = method(event, law)
    except (RuntimeError, TypeError):
        return None
    return [pf, margin.getEvaluationCallsNumber()] if math.isfinite(pf) else None


SEEDS = range(1, int(sys.argv[2]) + 1)
METHODS = [(lambda event, law: form(event, law).getEventProbability(), [1]), (importance, SEEDS), (subset, SEEDS)]
with open(sys.argv[1], encoding="utf-8") as source:
    print(json.dumps([[[attempt(method, problem, seed) for seed in seeds] for method, seeds in METHODS] for problem in json.load(source)]))
