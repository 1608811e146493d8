# On a linear problem a rational scheme depends on gamma = (1 - beta) alpha alone. On Burgers' equation alpha
# and beta part: along each row of this map gamma is fixed, and still the error changes.
name: rrk-burgers
description: Rational Runge-Kutta schemes on Burgers' equation

parameters:
  gamma: {from: -1, to: 0, points: 41} # order two at -1/2
  alpha: {from: 0.05, to: 3, points: 60}

let:
  beta: 1 - gamma/alpha

rrk: {alpha: alpha, beta: beta}

analyses:
  burgers: &burgers
    type: convergence
    problem: burgers
    coefficient: 0.01
    grids: [64]
    steps: [100, 200, 400] # time alone, so that the error in space does not hide the scheme's
    t_end: 0.3
  heat: {<<: *burgers, problem: heat} # the control: no change along a row

optimize: {minimize: burgers_error}
