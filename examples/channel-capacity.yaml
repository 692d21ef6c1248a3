# yaml-language-server: $schema=surety.schema.json
# A first study: can a channel carry its design flow? One question, four methods.
# The figures are those of a textbook example of Manning's formula.
surety: 1
title: Can the channel carry 350 cfs?

# Numbers that are known. Try another with: surety run channel-capacity.yaml --set demand=400
constants:
  A: {value: 90, unit: ft², description: flow area}
  P: {value: 35, unit: ft, description: wetted perimeter}
  demand: {value: 350, unit: cfs, description: design flow}

# Numbers that are not. cov is the standard deviation as a share of the mean.
# A normal slope could be negative, so it is truncated at zero.
variables:
  n: {distribution: normal, mean: 0.017, cov: 20%, description: roughness}
  S: {distribution: normal, mean: 0.0016, cov: 30%, truncate: [0, null], unit: ft/ft, description: slope}

formulas:
  Q:
    formula: 1.49 * A^(5/3) * P^(-2/3) * sqrt(S) / n
    unit: cfs
    description: capacity

analyses:
  # With only a failure condition, Surety chooses the method.
  risk: {failure: Q < demand}
  # FORM also tells which variable matters, and the likeliest values at failure.
  design_point: {method: form, failure: Q < demand}
  check: {method: exact, failure: Q < demand}
  capacity: {method: lhs, of: Q, samples: 100000}
