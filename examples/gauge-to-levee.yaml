# yaml-language-server: $schema=surety.schema.json
# From a file of annual peaks and a file of gaugings to a levee's risk and its cheapest crest.
# The data and costs are synthetic. As on most rivers, the higher crests lie beyond the gaugings, and a warning says so.
surety: 1
title: From the gauge record to a levee crest

analyses:
  peaks:
    method: frequency
    data: gauge-peaks.csv
    fit: bulletin17c
    # The flood of 1959 is known from marks; no other from 1920 to 1974 came near it.
    thresholds: [{years: [1920, 1974], above: 3500}]
    intervals: [{year: 1959, between: [3800, 4600]}]
    return_periods: [2, 10, 50, 100, 200]

  curve: {method: rating, data: gauge-ratings.csv, offset: fit}

  levee:
    method: levee
    flood: peaks
    rating: curve
    rating_scatter: fitted
    crests: {present: 10.5, planned: 12}
    crest_cov: 1%
    service_life: {years: [50]}
    units: {cost: million}
    economics:
      between: [10.5, 15]
      construction: 60 * (crest - 10.5)^1.2
      damage: 900
      discount_rate: 3%
      years: 50
