# yaml-language-server: $schema=surety.schema.json
# A fault tree and an event tree: shared supplies, failure laws, common cause and uncertainty.
# All the rates and probabilities are synthetic.
surety: 1
title: Drainage pump station

constants:
  mission_time: {value: 72, unit: h, description: Length of a storm}

variables:
  # The three pumps share this rate, and so share each draw of it.
  pump_rate: {distribution: lognormal, median: 3e-4, error_factor: 3, unit: 1/h}
  storms: {distribution: gamma, mean: 1.5, sd: 0.3, unit: 1/year}

events:
  grid: {probability: 0.08, description: Grid lost}
  diesel: {rate: 5e-4, on_demand: 0.02, description: Generator fails}
  screen: {probability: 1e-3, description: Screen blocked}
  pump_a: {rate: pump_rate}
  pump_b: {rate: pump_rate}
  pump_c: {rate: pump_rate}
  sluice: {probability: 0.05, description: Sluice jams}

common_cause:
  pumps: {members: [pump_a, pump_b, pump_c], model: beta_factor, factors: [0.05]}

gates:
  no_power: grid and diesel
  pumps_fail: atleast(2, pump_a, pump_b, pump_c)
  no_pumping: no_power or screen or pumps_fail
  no_bypass: no_power or sluice

event_trees:
  storm:
    frequency: storms
    sequences:
      pumped: {when: not no_pumping, end_state: dry}
      bypassed: {when: no_pumping and not no_bypass, end_state: dry}
      flooded: {when: no_pumping and no_bypass, end_state: flood}

analyses:
  pumping: {method: fault_tree, top: no_pumping, samples: 100000}
  outcomes: {method: event_tree, initiator: storm, samples: 100000}
