# Rational Runge-Kutta schemes on advection, after Peirce and Prevost, Section 3.
# A step reaches two nodes each way, so no scheme can converge with a Courant number above 2, however stable
# it is. RRK(1/2, 2) has order two at 1/2. At 1 it seems to until n = 256, and then the error grows.
name: rrk-advection
description: Rational Runge-Kutta schemes on the advection equation

parameters:
  alpha: {from: -1, to: 2, points: 25}
  beta: {from: -2, to: 4, points: 49}

rrk: {alpha: alpha, beta: beta}

analyses:
  linear:
  half: &advection
    type: convergence
    problem: advection
    grids: [64, 128, 256, 512, 1024, 2048]
    t_end: 1/4
    dt: h/2
  one: {<<: *advection, dt: h}
  beyond: {<<: *advection, dt: 2.5*h} # breaks the necessary condition, C dt <= 2h

optimize: {minimize: half_error}
