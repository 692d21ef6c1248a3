# yaml-language-server: $schema=surety.schema.json
# The risk that a flood overtops a levee, before and after raising it, and the cheapest crest.
# The rating and crests are from Huang, Shyu and Yu, "The analysis of risk due to levee overflow" (1997).
# The flood law reproduces the paper's design floods. The costs are synthetic.
surety: 1
title: Beigang No. 2 levee, before and after raising

analyses:
  beigang:
    method: levee
    flood: {distribution: log_pearson3, log10_mean: 3.029, log10_sd: 0.2497, log_skew: -0.277}   # m³/s
    rating: exp(0.282614 * ln(Q) + 0.236371)     # stage in m
    crests: {before: 12.85, after: 13.68}
    crest_cov: [0, 3%]

    # The overtopping probability under each design flood, whose scatter comes from synthetic records.
    return_periods: [50, 80, 100, 150, 250]
    synthetic: {records: 2000, length: 100}
    methods: [mfosm, form, monte_carlo, lhs]

    service_life: {years: [25, 50, 100], rate: 1}
    safety_factor: {return_periods: [100, 150], factors: [1.0, 1.05, 1.1, 1.15]}
    economics: {between: [12.85, 17], construction: 40 * (crest - 12.85), damage: 2000, discount_rate: 4%, years: 50}
