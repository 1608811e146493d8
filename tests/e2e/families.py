"""Small surveys for the tests of figures and pages."""

import json

# Markup for HTML, for Pango and for PLplot, and directives for printf.
HOSTILE = "</script><b>x</b> \"q\" 'p' &amp; #u #d \\n %s <!-- $z$"
NAME = HOSTILE.replace("/", "").replace("\\", "")  # it names a file

# One stage with A = [a] and b = [w]: rho = 2a - w, so r = 1 / (w - 2a), or 0 where w is negative.
# It is undefined at a = 1/4, and excluded in one corner.
ONE_STAGE = """
    parameters:
      a: {from: -1, to: 1, points: 9}
      w: {from: -0.5, to: 2, points: 6}
    tableau: {A: [[a + 0/(a - 1/4)]], b: [w]}
    where: a > -1 or w < 2
    analyses: {contractivity: , linear: {when: w == 1}}
"""

# Second order for every a, on the heat equation with the diffusion coefficient d.
TWO_STAGES = """
    parameters:
      a: {from: 0.1, to: 0.9, points: 9}
      courant: {from: 0.1, to: 0.8, points: 8}
      d: [1, 0.5]
    tableau: {A: [[], [1/(2*a)]], b: [1 - a, a]}
    analyses:
      contractivity:
      heat:
        {type: convergence, problem: heat, grids: [16, 32, 64], dt: courant*h^2, t_end: 0.02, coefficient: d}
"""

SAMPLED = """
    parameters: {a: {from: -1, to: 0}, w: {from: 0.5, to: 2}, unused: {from: 1, to: 100, scale: log}}
    sample: {points: 300, seed: 1}
    tableau: {A: [[a]], b: [w]}
    analyses: {contractivity: }
"""

NAMED = f"""
    name: {json.dumps(NAME)}
    description: {json.dumps("D " + HOSTILE)}
    parameters: {{s: [1, 2]}}
    methods: [gauss(s), {{name: {json.dumps(HOSTILE)}, A: [[1]], b: [1]}}]
    analyses: {{contractivity: }}
"""
