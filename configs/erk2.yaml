# Every explicit method of two stages and order two has b = (1 - a, a) and c2 = 1/(2a).
# For 0 < a < 1 its radius of circle contractivity is 2 / (1 + sqrt(1/(a(1 - a)) - 3)), which is greatest for
# Heun's method: r = 1 at a = 1/2. From the midpoint rule (a = 1) on, a weight is not positive and r = 0.
name: erk2
description: Two-stage explicit methods of order two

parameters:
  a: {from: 0.005, to: 1.25, points: 250}

tableau:
  A: [[], [1/(2*a)]] # short rows end in zeros
  b: [1 - a, a]

analyses:
  contractivity:
  order: # error_norm is least for Ralston's method, at a = 3/4
  linear: # the same for all: they share one stability function
  ssp:

optimize: {maximize: r, within: 0.01}
