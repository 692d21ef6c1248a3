# yaml-language-server: $schema=surety.schema.json
# Bridges: a deterioration curve from binned scores, the best repair threshold and the cheapest policy.
# The scores are the worked example of a Taiwanese study of bridge life extension (最佳化建議策略分析, tables 5.2
# and 5.3), whose authors made them up for a zone of heavy salt damage. The costs of the policies are synthetic.
surety: 1
title: Bridges in a salt-damage zone

analyses:
  # How many bridges scored in each class, in each of their first five years.
  direct:
    method: deterioration
    thresholds: [60, 80]
    data:
      - {age: 1, from: 90, to: 100, count: 28}
      - {age: 1, from: 80, to: 90, count: 2}
      - {age: 2, from: 90, to: 100, count: 14}
      - {age: 2, from: 80, to: 90, count: 14}
      - {age: 2, from: 70, to: 80, count: 1}
      - {age: 2, from: 50, to: 60, count: 1}
      - {age: 3, from: 90, to: 100, count: 12}
      - {age: 3, from: 80, to: 90, count: 3}
      - {age: 3, from: 70, to: 80, count: 14}
      - {age: 3, from: 60, to: 70, count: 3}
      - {age: 4, from: 80, to: 90, count: 1}
      - {age: 4, from: 70, to: 80, count: 4}
      - {age: 4, from: 60, to: 70, count: 9}
      - {age: 4, from: 50, to: 60, count: 8}
      - {age: 4, from: 40, to: 50, count: 6}
      - {age: 4, from: 30, to: 40, count: 1}
      - {age: 4, from: 20, to: 30, count: 1}
      - {age: 5, from: 80, to: 90, count: 1}
      - {age: 5, from: 70, to: 80, count: 5}
      - {age: 5, from: 60, to: 70, count: 8}
      - {age: 5, from: 50, to: 60, count: 4}
      - {age: 5, from: 40, to: 50, count: 9}
      - {age: 5, from: 30, to: 40, count: 3}

  # The study's own procedure, from its yearly laws and its regression of the densities.
  density:
    method: deterioration
    procedure: density
    density_trend: {a: 0.0742, b: 0.3525}
    thresholds: [60, 80]
    data:
      - {age: 1, mu_log: 4.559, sigma_log: 0.035}
      - {age: 2, mu_log: 4.476, sigma_log: 0.099}
      - {age: 3, mu_log: 4.401, sigma_log: 0.145}
      - {age: 4, mu_log: 4.032, sigma_log: 0.273}
      - {age: 5, mu_log: 3.994, sigma_log: 0.273}

  # Its cost index, which ranks thresholds and is not money.
  index:
    method: maintenance
    curve: density
    ages: [3, 4, 5]
    thresholds: [50, 60, 70, 80, 90]
    inspection_error: 5%

  # Life-cycle costs, as shares of a new bridge.
  plan:
    method: maintenance
    curve: direct
    policies:
      thresholds: [50, 60, 70, 80, 90]
      inspection_intervals: [1, 2]
      repairs:
        patch: {cost: 0.08, restores: 90}
        recoat: {cost: 0.15, restores: 100}
    horizon: 30
    discount_rate: 3%
    inspection_cost: 0.005
    inspection_error: 5%
    failure_score: 40
    failure_cost: 3
    min_reliability: 0.99
