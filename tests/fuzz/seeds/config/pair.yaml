rrk: {alpha: 1/2, beta: 2}
