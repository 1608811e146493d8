# The explicit methods of three stages and order three with distinct nodes 0, c2 and c3.
# The radius of circle contractivity peaks at r = 1.2151236, near (c2, c3) = (1.0757, 0.5443).
# The peak is a kink, so a grid falls a little short of it; `rkatlas best --refine` goes the rest of the way.
name: erk3
description: Three-stage explicit methods of order three

parameters:
  c2: {from: 0.005, to: 1.5, points: 300}
  c3: {from: 0.005, to: 1.5, points: 300}

# The solution of the four order conditions.
let:
  b2: (3*c3 - 2) / (6*c2*(c3 - c2))
  b3: (2 - 3*c2) / (6*c3*(c3 - c2))
  a32: c3*(c3 - c2) / (c2*(2 - 3*c2))

tableau:
  A: [[], [c2], [c3 - a32, a32]]
  b: [1 - b2 - b3, b2, b3]

where: c2 != c3 # the formulas have a pole there

analyses:
  contractivity:
  order: # error_norm says what a large radius costs in accuracy
  ssp:
    when: r > 0 # elsewhere a weight is not positive

optimize: {maximize: r, within: 0.01}
