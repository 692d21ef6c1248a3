# yaml-language-server: $schema=surety.schema.json
# Sizing a member for a target reliability and for least cost, with Chinese names.
# The load and strength are those of a handbook example; the costs are synthetic.
surety: 1
title: 拉桿直徑設計

constants:
  名義直徑: {value: 25, unit: mm}
  單價: {value: 2, description: 每 mm² 斷面的造價}
  損失: {value: 500000, description: 破壞時的損失}

variables:
  軸力: {distribution: normal, mean: 400000, sd: 15000, unit: N}
  降伏強度: {distribution: normal, mean: 1000, sd: 50, unit: MPa}
  # A parameter may be a formula of constants: the tolerance of 0.75 % is three standard deviations.
  直徑: {distribution: normal, mean: 名義直徑, sd: 0.75% * 名義直徑 / 3, unit: mm}

formulas:
  應力: {formula: 4 * 軸力 / (pi * 直徑^2), unit: MPa}

analyses:
  現況: {method: form, failure: 降伏強度 < 應力}
  應力分布: {method: moments, of: 應力, order: 2}
  所需直徑:
    method: design
    vary: 名義直徑
    between: [20, 32]
    target: {reliability: 0.999}
    using: {method: form, failure: 降伏強度 < 應力}
  最經濟直徑:
    method: optimize
    vary: 名義直徑
    between: [23, 32]
    minimize: 單價 * pi * 名義直徑^2 / 4 + 損失 * pf
    using: {method: form, failure: 降伏強度 < 應力}
