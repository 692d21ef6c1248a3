# yaml-language-server: $schema=surety.schema.json
# The risk that a flood overtops a levee, before and after raising it, and the cheapest crest.
# Rating, crests and design floods: Huang, Shyu and Yu, "The analysis of risk due to levee overflow" (1997).
# The flood law is fitted to those design floods. The costs are synthetic.
surety: 1
title: Beigang No. 2 levee, before and after raising

analyses:
  beigang:
    method: levee
    units: {flow: m³/s, stage: m, cost: million NT$}
    flood: {distribution: log_pearson3, log10_mean: 3.029, log10_sd: 0.2497, log_skew: -0.277}
    rating: exp(0.282614 * ln(Q) + 0.236371)    # the stage at a flow Q
    crests: {before: 12.85, after: 13.68}
    crest_cov: [0, 3%]                          # an exact crest, and an uncertain one
    service_life: {years: [25, 50]}

    # What if the design flood comes? Its size is itself uncertain.
    design_floods:
      - {return_period: 80, mean: 3479.41, sd: 423.834}
      - {return_period: 100, mean: 3618.53, sd: 463.851}
      - {return_period: 150, mean: 3872.77, sd: 542.646}
      - {return_period: 250, mean: 4196.27, sd: 653.146}
    methods: [form, mfosm, monte_carlo, lhs]

    # How high should it be?
    safety_factor: {return_periods: [100, 150], factors: [1.0, 1.05, 1.1, 1.15]}
    economics:
      between: [12.85, 16]
      construction: 40 * (crest - 12.85)
      damage: 2000                              # in a year of overtopping
      discount_rate: 4%
      years: 50
