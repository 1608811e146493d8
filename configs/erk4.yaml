# Every four-stage explicit method of order four with distinct nodes, by its two inner nodes.
# Which has the largest disk of circle contractivity, and how does it behave?
name: erk4
description: Four-stage explicit methods of order four

parameters:
  c2: {from: 0.001, to: 0.999, points: 1000}
  c3: {from: 0.001, to: 0.999, points: 1000}

# The order conditions, solved with c4 = 1. They divide by zero where c2 = c3, and those points are
# `undefined`. Classical RK4 is a limit of the family at c2 = c3 = 1/2.
let:
  d: 6*c2*c3 - 4*(c2 + c3) + 3
  b2: (2*c3 - 1) / (12*c2*(c3 - c2)*(1 - c2))
  b3: (1 - 2*c2) / (12*c3*(c3 - c2)*(1 - c3))
  b4: d / (12*(1 - c2)*(1 - c3))
  a32: c3*(c3 - c2) / (2*c2*(1 - 2*c2))
  a42: (1 - c2)*(c2 + c3 - 1 - (2*c3 - 1)^2) / (2*c2*(c3 - c2)*d)
  a43: (1 - 2*c2)*(1 - c2)*(1 - c3) / (c3*(c3 - c2)*d)

tableau:
  A:
    - []
    - [c2]
    - [c3 - a32, a32]
    - [1 - a42 - a43, a42, a43]
  b: [1 - b2 - b3 - b4, b2, b3, b4]

analyses:
  contractivity:
  # What follows runs only where a method beats classical RK4, which has r = 1.
  # How much a perturbation of the stages can grow, for problems in the disk of radius 1.
  bsi: {disk: 1, when: r > 1}
  # The heat equation, at the largest step that r proves contractive.
  heat:
    type: convergence
    when: r > 1
    problem: heat
    grids: [32, 64, 128]
    dt: 2*r / spectral_radius
    t_end: 0.02

optimize: {maximize: r, within: 0.01}
