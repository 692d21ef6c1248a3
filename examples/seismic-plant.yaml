# yaml-language-server: $schema=surety.schema.json
# A small seismic assessment: hazard curves and fragilities give a damage frequency with its bounds.
# The capacities here and the curves in seismic-hazard.csv are made up.
title: Loss of cooling in an earthquake

events:
  offsite_power: {fragility: {median: 0.30, beta_r: 0.30, beta_u: 0.35}}     # capacities in g
  diesel_building: {fragility: {median: 1.10, beta_r: 0.25, beta_u: 0.35}}
  water_tank: {fragility: {median: [0.8, 1.0], beta_r: 0.25, beta_u: 0.30}}  # two engineers disagree
  diesel_start: {range: [5e-3, 6e-2], mean: 2e-2}                            # needs no earthquake to fail
  refill: {interval: [0.1, 0.3], description: The crew fails to refill}

gates:
  blackout: offsite_power and (diesel_building or diesel_start)
  damage: blackout or water_tank and refill

analyses:
  quake: {method: seismic, top: damage, hazard: seismic-hazard.csv, limit: 1e-4, samples: 20000}
  data_needs: {method: pinching, of: damage, hazard: seismic-hazard.csv, samples: 2000}
  order: {method: ranking, of: damage, hazard: seismic-hazard.csv, samples: 1000}
