# Which member of a family takes the largest step on your own operator? Here the operator is vortex.mtx, whose
# eigenvalues are complex, and the family is the three-stage explicit methods of order two with equal weights.
# `stable_step` depends only on the product c2*a32, which is the stability function's last coefficient times 3.
# `contractive_step` is shorter, but rules out any growth, and it does tell such methods apart.
name: vortex
description: Step limits of three-stage methods of order two on diffusion in a vortex

parameters:
  c2: {from: 0.1, to: 1.3, points: 121}
  a32: {from: 0.1, to: 1.3, points: 121}

let:
  c3: 3/2 - c2

tableau:
  A: [[], [c2], [c3 - a32, a32]]
  b: [1/3, 1/3, 1/3]

analyses:
  stepsize:
    matrix: vortex.mtx # the A of u' = Au, relative to this file

optimize: {maximize: stable_step}
