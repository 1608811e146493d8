# The constants of BSI- and BS-stability of the classical families, and the verdicts of Hundsdorfer and Schneid,
# "On the equivalence of BS-stability and B-consistency".
# Gauss and Radau methods are stable in both senses, Lobatto IIIA in neither, and Lobatto IIIB only in its stages.
# From three stages on, Lobatto IIIC has coercivity 0: its bounds are finite for hm < 0 alone.
name: bsi-table
description: BSI and BS constants of the Gauss, Radau and Lobatto methods

parameters:
  s: [2, 3, 4, 5]
  hm: [-1, 0, 1/4]

methods: [gauss(s), radau1a(s), radau2a(s), lobatto3a(s), lobatto3b(s), lobatto3c(s)]

analyses:
  bsi: {hm: hm}
  b_theory:

optimize: {minimize: bs, where: hm == 0}
