# Rational Runge-Kutta schemes on the heat equation, after Peirce and Prevost, Section 4.
# A scheme is stable for every step where gamma = (1 - beta) alpha <= -1/2, and has order two where
# gamma = -1/2. Yet RRK(1/2, 2) converges only with the step that explicit Euler could take, and stalls with
# each longer one. The problem is linear, so the maps are constant along the hyperbolas of gamma.
name: rrk-heat
description: Rational Runge-Kutta schemes on the heat equation

parameters:
  alpha: {from: -1, to: 2, points: 25}
  beta: {from: -2, to: 4, points: 25}

rrk: {alpha: alpha, beta: beta}

analyses:
  linear:
  euler_step: &heat
    type: convergence
    problem: heat
    grids: [32, 64, 128, 256, 512]
    t_end: 0.02
    dt: h^2/2
  double_step: {<<: *heat, dt: h^2}
  mixed_step: {<<: *heat, dt: h^1.5/2}
  linear_step: {<<: *heat, dt: h/10} # breaks the necessary condition, dt/h -> 0

optimize: {minimize: double_step_error}
