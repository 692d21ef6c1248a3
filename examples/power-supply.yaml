# yaml-language-server: $schema=surety.schema.json
# Derating a parts list, and feeding its failure rate to a fault tree.
# The parts, curves and formulas are synthetic: take yours from data sheets and your own standard.
surety: 1
title: Power supply of a gate controller

constants:
  ambient: {value: 55, unit: °C}
  mission_time: {value: 87600, unit: h}

events:
  # Each of two supplies is one such board. A single part's rate is board.parts.Q1.failure_rate.
  supply_a: {rate: board.failure_rate}
  supply_b: {rate: board.failure_rate}
  mains: 1e-4

gates:
  no_supply: mains or supply_a and supply_b

analyses:
  board:
    method: derating
    # Or data: parts.xlsx, with these columns.
    data:
      - {part: Q1, kind: transistor, rated: 25, applied: 6, temperature: ambient + 15, thermal_resistance: 6}
      - {part: Q2, kind: transistor, rated: 2, applied: 0.9, temperature: ambient, thermal_resistance: 62}
      - {part: R1, kind: resistor, rated: 0.25, applied: 0.05, temperature: ambient, quantity: 12}
      - {part: R2, kind: resistor, rated: 2, applied: 0.7, temperature: ambient + 30}
    kinds:
      transistor:
        curve: [[25, 1], [175, 0]]      # [°C, share of the rating]
        limit: 50%
        max_junction: 110
        failure_rate: 2e-8 * exp(2100 * (1/298 - 1/(273 + Tj)))
      resistor:
        curve: [[70, 1], [155, 0]]
        limit: 60%
        failure_rate: 1e-9 * exp((T - 25) / 60 + 2 * S)
  blackout: {method: fault_tree, top: no_supply}
