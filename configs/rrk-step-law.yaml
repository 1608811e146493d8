# The step dt = c h^p on the heat equation, after Peirce and Prevost, Section 4.6.
# Their condition asks only for p > 1. On these grids RRK(1/2, 2) converges only where dt is about as short
# as explicit Euler needs, h^2/2.
name: rrk-step-law
description: RRK(1/2, 2) on the heat equation with dt = c h^p

parameters:
  c: {from: 0.05, to: 20, points: 41, scale: log}
  p: {from: 1, to: 2.3, points: 27}

rrk: {alpha: 1/2, beta: 2}

analyses:
  convergence:
    problem: heat
    grids: [32, 64, 128, 256]
    dt: c*h^p
    t_end: 0.02

optimize: {minimize: error}
