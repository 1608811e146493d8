# Five-stage explicit methods of order three have eleven free parameters, far too many for a grid.
# So this samples their box, and `rkatlas best --refine` climbs from the best samples to the optimum.
name: erk5-order3
description: Five-stage explicit methods of order three, sampled

parameters:
  c2: {from: 0.1, to: 0.7}
  c3: {from: 0.4, to: 1}
  c4: {from: 0.4, to: 1}
  c5: {from: 0.4, to: 1}
  b4: {from: 0.05, to: 0.4}
  b5: {from: 0.05, to: 0.4}
  a32: {from: 0, to: 0.5}
  a42: {from: 0, to: 0.5}
  a43: {from: 0, to: 0.5}
  a52: {from: 0, to: 0.5}
  a53: {from: 0, to: 0.5}
sample: {points: 200000, seed: 1}

# The four order conditions fix b1, b2, b3 and a54.
let:
  first: 1/2 - b4*c4 - b5*c5          # what b2*c2 + b3*c3 must be
  second: 1/3 - b4*c4^2 - b5*c5^2     # and b2*c2^2 + b3*c3^2
  b2: (first*c3 - second) / (c2*(c3 - c2))
  b3: (second - first*c2) / (c3*(c3 - c2))
  a54: (1/6 - b3*a32*c2 - b4*(a42*c2 + a43*c3) - b5*(a52*c2 + a53*c3)) / (b5*c4)

tableau:
  A:
    - []
    - [c2]
    - [c3 - a32, a32]
    - [c4 - a42 - a43, a42, a43]
    - [c5 - a52 - a53 - a54, a52, a53, a54]
  b: [1 - b2 - b3 - b4 - b5, b2, b3, b4, b5]

analyses:
  contractivity:
  order: {when: r > 0}                # for `--pareto r,error_norm`

optimize: {maximize: r, within: 0.1}
