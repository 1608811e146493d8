# Hairer and Wanner ask whether scalar problems always show the worst growth of a step. Up to four stages they do.
# At shift = 0 and hm = 0 this five-stage tableau has growth = 12.46040, yet no scalars are found that pass
# growth_scalar = 11.95511. The survey maps that gap as the diagonal of A and hm change:
#   rkatlas export results/five-stage-gap.h5 --where "growth > 1.001*growth_scalar"
name: five-stage-gap
description: Where matrix problems grow faster than any scalar problem

parameters:
  shift: {from: 0, to: 0.2, points: 41}
  hm: {from: -0.2, to: 0, points: 41}

tableau:
  A:
    - [4/20 + shift, 38/20, 2/20, -57/20, -4/20]
    - [-17/20, 8/20 + shift, -21/20, 41/20, -84/20]
    - [2/20, 60/20, 2/20 + shift, -23/20, 4/20]
    - [29/20, -40/20, 6/20, 5/20 + shift, 20/20]
    - [3/20, 114/20, 0, -37/20, 13/20 + shift]
  b: [10/20, 14/20, -9/20, 8/20, -3/20]

analyses:
  growth: {hm: hm}

optimize: {maximize: growth_scalar}
