# The error growth function phi(hm) of the Radau IIA and Gauss methods, after Hairer and Wanner, "On a
# generalization of a theorem of von Neumann". With two stages it has closed forms, in x = hm:
#   Radau IIA   4/(5 - 2x) up to x = (9 - 3 sqrt(17))/8, then (3 + 4x)/sqrt((3 - 2x)(3 + 4x - 2x^2))
#   Gauss       1 up to x = 0, then (2x + sqrt(9 + 3x^2))/(3 - x)
# Each curve has a pole at the method's coercivity: the nearest is at 0.635, for Radau IIA(4).
name: growth-curves
description: Error growth functions of the Radau IIA and Gauss methods

parameters:
  hm: {from: -6, to: 0.6, points: 331}

methods: [radau2a(2), radau2a(3), radau2a(4), gauss(2), gauss(3), gauss(4)]

analyses:
  growth: {hm: hm} # growth_scalar agrees with growth, as it must up to four stages

optimize: {minimize: growth}
