# The singly diagonally implicit methods of two stages and order two, by their diagonal and their second node.
# They are A-stable from gamma = 1/4 on, and L-stable at gamma = 1 -+ 1/sqrt(2). They are B-stable, with r = inf,
# only on the line c2 = 1 - gamma from gamma = 1/4 on, and at gamma = 1/2, which is the implicit midpoint rule.
name: sdirk2
description: Two-stage SDIRK methods of order two

parameters:
  gamma: {from: 0.005, to: 1, points: 200}
  c2: {from: 0, to: 1.2, points: 241}

let:
  b2: (1/2 - gamma) / (c2 - gamma)

tableau:
  A: [[gamma], [c2 - gamma, gamma]]
  b: [1 - b2, b2]

where: abs(c2 - gamma) > 1e-9 # b2 has a pole there

analyses:
  contractivity:
  order:
  linear:
  ssp:
  bsi:
    when: r > 0 # elsewhere a weight is not positive

optimize: {maximize: r}
