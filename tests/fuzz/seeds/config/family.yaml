#parameters.u.points=4
x-unit: &unit {from: 0.1, to: 1, points: 3}
name: family
parameters:
  u: *unit
  v: {<<: *unit, scale: log}
  α: [1/4, max(1, 2), "3"]
let: {g: k*u, k: 1/2}
tableau:
  A: |
    0    0
    g    1 - v
  b: [1 - α, α]
  c: [0,1]
where: u != v
analyses:
  contractivity:
  heat: {type: convergence, when: r > 1, problem: heat, grids: [8, 16], dt: h*r, t_end: 1, initial: x}
optimize: {maximize: r, within: 0.01, where: heat_verdict == converges}
