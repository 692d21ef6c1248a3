# yaml-language-server: $schema=surety.schema.json
# Reliability over time: one decaying resistance meets a new load every year.
# The figures are synthetic.
surety: 1
title: Corroding beam over fifty years

variables:
  # These keep their value for the whole life ...
  R0: {distribution: lognormal, mean: 620, cov: 12%, unit: kN·m, description: initial capacity}
  decay: {distribution: lognormal, mean: 0.4%, cov: 35%, unit: 1/year, description: rate of loss}
  # ... and this is drawn afresh each year.
  traffic: {distribution: gumbel, mean: 250, cov: 12%, unit: kN·m, description: annual maximum moment, each_year: true}

formulas:
  capacity: {formula: R0 * exp(-decay * year), unit: kN·m}

analyses:
  life: {method: lifetime, failure: capacity < traffic, years: 50}
