# yaml-language-server: $schema=surety.schema.json
# From generic data and a plant's record to a decision, without assuming any distribution.
# The data in injection-data.csv is made up. Its 5 % and 95 % values are what generic databases give.
title: High- and low-pressure injection

event_data: injection-data.csv

gates:
  damage: HP and DP or HP and LPA or HP and LPB or LPA and LPB

analyses:
  pump: {method: update, of: HP}                      # what the plant's record does to one event
  risk: {method: bounds, of: damage, limit: 3e-4}     # is the target met?
  data_needs: {method: pinching, of: damage}          # where more data would narrow the answer most
  order: {method: ranking, of: damage, measure: raw}  # which event matters most, and how surely
