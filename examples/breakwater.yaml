# yaml-language-server: $schema=surety.schema.json
# A variable whose law depends on another: the wave period grows with the wave height.
# The figures are synthetic.
surety: 1
title: Wave run-up on a breakwater

constants:
  freeboard: {value: 13, unit: m}

variables:
  Hs: {distribution: weibull, shape: 1.6, scale: 1.5, location: 2, unit: m, description: wave height, each_year: true}
  Tp: {distribution: lognormal, mean: 4.6 * sqrt(Hs), cov: 10%, unit: s, description: peak period}

formulas:
  runup: {formula: 0.32 * Tp * sqrt(Hs), unit: m, description: run-up}

analyses:
  overtopping:
    method: importance
    failure: runup > freeboard
    service_life: {years: [25, 50]}
  check: {method: monte_carlo, failure: runup > freeboard, samples: 500000}
