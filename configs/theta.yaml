# The theta method, y1 = y0 + h (theta f(y0) + (1 - theta) f(y1)): implicit Euler at theta = 0, the
# trapezoidal rule at 1/2 and explicit Euler at 1.
# Radii are signed, and a negative one stands for the outside of a disk. Here r = 1/theta, except that the first
# stage drops out at theta = 0 and leaves r = -1, the best of all. The linear radius is r_s = 1/(2 theta - 1).
name: theta
description: The theta method, from implicit to explicit Euler

parameters:
  theta: {from: 0, to: 1, points: 101}

tableau:
  A: [[0, 0], [theta, 1 - theta]]
  b: [theta, 1 - theta]

analyses:
  contractivity:
  order: # two at theta = 1/2 alone
  linear: # A-stable up to theta = 1/2
  ssp:

optimize: {maximize: r}
