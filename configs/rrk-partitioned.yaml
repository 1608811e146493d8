# The width of the explicit region, after Peirce and Prevost, Section 4.7.
# The 2M + 1 middle nodes take a step of RRK(1/2, 2), and the rest one of Crank-Nicolson.
name: rrk-partitioned
description: A rational scheme inside Crank-Nicolson, on the heat equation

parameters:
  M: [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32]
  c: {from: 0.5, to: 8, points: 17, scale: log}

rrk: {alpha: 1/2, beta: 2}

analyses:
  fixed: &heat # a region of so many nodes, which shrinks with h
    type: convergence
    problem: heat
    grids: [128, 256, 512]
    t_end: 0.02
    dt: c*h^2
    explicit_nodes: M
  scaled: {<<: *heat, explicit_nodes: M*n/128} # a region of a fixed length
  long: {<<: *heat, dt: c*h/20} # the condition is 2M <= 2 here, and it is not enough

optimize: {minimize: fixed_error}
