# yaml-language-server: $schema=surety.schema.json
# An outside program as the model: river levels from a backwater solver. Run it with --allow-commands.
# The river is synthetic. The solver is written in awk, which Linux and macOS have, and Git for Windows brings.
surety: 1
title: Levee overtopping above a tidal river mouth

constants:
  crest: {value: 7.4, unit: m, description: levee crest}

variables:
  Q: {distribution: gumbel, mean: 600, cov: 0.3, unit: m³/s, description: annual peak flow}
  n: {distribution: lognormal, mean: 0.03, cov: 0.15, description: Manning's roughness}
  tide: {distribution: normal, mean: 4.2, sd: 0.4, unit: m, description: level at the mouth}

simulators:
  river:
    command: [awk, -f, backwater.awk, reach.txt]
    files: [backwater.awk]
    templates: {reach.txt: backwater.template}
    outputs:
      level: {pattern: 'level at the town = (\S+)', unit: m}
      velocity: {pattern: 'greatest velocity = (\S+)', unit: m/s}
    timeout: 60

analyses:
  # With a simulator, the default method is kriging.
  overtopping: {failure: level > crest}
  causes: {method: form, failure: level > crest}
  scour: {method: lhs, of: velocity, samples: 100}
