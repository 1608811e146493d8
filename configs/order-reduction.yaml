# Order reduction on the problem of Prothero and Robinson. Once stiffness times the step is well above 1,
# `observed_order` drops from `order` to about `stage_order`. Stiffly accurate methods drop too, but their
# error also falls as the stiffness rises.
name: order-reduction
description: Observed order against stiffness, for implicit methods

methods: [implicit-midpoint, sdirk22, trbdf2, sdirk23, sdirk33, sdirk34, sdirk54, kencarp4,
          gauss(2), gauss(3), radau1a(2), radau2a(2), radau2a(3), lobatto3a(3), lobatto3c(3)]

parameters:
  stiffness: {from: 1, to: 1e6, points: 121, scale: log}

analyses:
  order:
  convergence:
    problem: prothero-robinson
    stiffness: stiffness
    steps: [8, 16, 32]
    t_end: 3

optimize: {maximize: observed_order, where: stiffness > 1e4}
