#methods[0]={name: mine, A: [0 0; 1 0], b: 1/2 1/2, bhat: [1, 0]}
---
description: >
  Several "methods"
parameters:
	s: {from: 1, to: 3}
sample: {points: 10, seed: 1}
methods:
- rk4
- gauss(s)
- rrk(1/2, 2)
- {alpha: s, beta: 2}
- A: [[1/2], [-1,2]]
  b: [1/6, 2/3, 1/6]
where: method != "rk4"
analyses: [order, linear]
