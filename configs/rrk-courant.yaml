# The Courant number as an axis, after Peirce and Prevost, Section 3.6.
# Compare `verdict` with `necessary_condition`: the condition holds up to 2, and convergence ends well before.
name: rrk-courant
description: Where stable rational schemes stop converging on advection

parameters:
  gamma: {from: -1.5, to: -0.5, points: 11} # all stable for every step; only -1/2 has order two
  courant: {from: 0.1, to: 3, points: 117}

rrk: {alpha: -gamma, beta: 2}

analyses:
  convergence:
    problem: advection
    grids: [128, 256, 512, 1024, 2048]
    dt: courant*h
    t_end: 1/4

optimize: {maximize: observed_order}
