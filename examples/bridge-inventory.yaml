# yaml-language-server: $schema=surety.schema.json
# Bridges: from repeated inspections of three components to the whole bridge's reliability and a maintenance policy.
# The inventory and the costs are synthetic. Ratings run from 9 (new) down to 0, and some bridges have been repaired.
surety: 1
title: A county's bridges

analyses:
  # The columns 'bridge', 'built' and 'inspected' are recognised by their headers.
  deck:
    method: deterioration
    procedure: markov
    data: {file: bridge-inventory.csv, columns: {score: deck}}
    thresholds: [5]
  girder:
    method: deterioration
    procedure: markov
    data: {file: bridge-inventory.csv, columns: {score: girder}}
    group_by: material
    thresholds: [5]
  pier:
    method: deterioration
    procedure: markov
    data: {file: bridge-inventory.csv, columns: {score: pier}}
    thresholds: [5]

  # A steel bridge is unfit when its deck, its pier, or two of its three girders are rated below 5.
  steel_bridge:
    method: bridge_system
    components:
      deck: {curve: deck}
      pier: {curve: pier}
      g1: {curve: girder, group: steel}
      g2: {curve: girder, group: steel}
      g3: {curve: girder, group: steel}
    failure: deck or pier or atleast(2, g1, g2, g3)
    horizon: 60

  # Costs are in thousands.
  deck_plan:
    method: maintenance
    curve: deck
    policies:
      thresholds: [5, 6, 7, 8]
      inspection_intervals: [1, 2, 4, 6]
      repairs:
        overlay: {cost: 150, restores: 8}
        replacement: {cost: 600, restores: 9}
    horizon: 75
    discount_rate: 3%
    inspection_cost: 4
    inspection_error: 5%
    failure_score: 4
    failure_cost: 5000
    min_reliability: 0.998
