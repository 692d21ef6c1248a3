# yaml-language-server: $schema=surety.schema.json
# A system with three collapse mechanisms, solved in several ways, and what its scatter comes from.
# The figures are synthetic.
surety: 1
title: Plastic collapse of a portal frame

constants:
  h: {value: 5, unit: m, description: height and half span}

variables:
  Mc: {distribution: lognormal, mean: 190, cov: 10%, unit: kN·m, description: column moment capacity}
  Mb: {distribution: lognormal, mean: 210, cov: 10%, unit: kN·m, description: beam moment capacity}
  H: {distribution: gumbel, mean: 50, cov: 30%, unit: kN, description: horizontal load}
  V: {distribution: gamma, mean: 85, cov: 12%, unit: kN, description: vertical load}

correlations:
  - {between: [Mc, Mb], pearson: 0.4}

# A formula may be a condition, and conditions combine with and, or and atleast.
formulas:
  sway: 4 * Mc < H * h
  beam: 2 * Mc + 2 * Mb < V * h
  combined: 4 * Mc + 2 * Mb < (H + V) * h
  load_moment: {formula: (H + V) * h, unit: kN·m}

analyses:
  collapse: {failure: sway or beam or combined}
  modes: {method: form, failure: sway or beam or combined}
  by_levels: {method: subset, failure: sway or beam or combined}
  loads: {method: sobol, of: load_moment}
