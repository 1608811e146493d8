# Dahlquist and Jeltsch's Theorem 4.1 against runs. Each method takes steps of `fraction` times its
# `contractive_step`, and `observed_growth` is the most that two solutions draw apart in one step. Up to
# fraction = 1 it never passes 1. These operators are linear and normal, so growth sets in only at
# `stable_step`; for Euler's method, its substeps and Heun's method the two steps are equal.
name: contractive-step
description: The contractive step against observed growth, on heat and upwind transport

methods: [euler, heun2, kutta3, rk4, kutta38, ssp33, ssp104, euler-substeps(4), theta(3/4)]

parameters:
  fraction: {from: 0.05, to: 3, points: 60}

let:
  count: 200 # steps in a run

analyses:
  heat: {type: stepsize, problem: heat, grid: 64}
  heat_run:
    type: convergence
    problem: heat
    grids: [64]
    dt: fraction * heat_contractive_step
    t_end: count * fraction * heat_contractive_step
    perturb: 1e-3

  upwind: {type: stepsize, problem: upwind, grid: 64}
  upwind_run:
    type: convergence
    problem: upwind
    grids: [64]
    dt: fraction * upwind_contractive_step
    t_end: count * fraction * upwind_contractive_step
    perturb: 1e-3

optimize: {maximize: upwind_contractive_step}
