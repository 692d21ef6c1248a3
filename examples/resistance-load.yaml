# yaml-language-server: $schema=surety.schema.json
# The smallest useful study: a resistance against a yearly load, for several section sizes.
# The figures are synthetic.
surety: 1
title: Tension member under wind load

constants:
  area: {value: 12, unit: cm², description: section area}

variables:
  fy: {distribution: lognormal, mean: 28, cov: 8%, unit: kN/cm², description: yield stress}
  wind: {distribution: gumbel, mean: 140, cov: 22%, unit: kN, description: annual maximum force, each_year: true}

formulas:
  resistance: {formula: fy * area, unit: kN}

analyses:
  one_year:
    method: exact
    failure: resistance < wind
    # Treats the years as independent, and warns that fy is the same in all of them.
    # The corroding-beam starter shows the lifetime method, which allows for that.
    service_life: {years: [10, 50, 100]}
  second_order: {method: sorm, failure: resistance < wind}
  sizes:
    method: form
    failure: resistance < wind
    sweep: {area: [10, 12, 14, 16, 18]}
