"""Checks the bounds of `rkatlas show --json` in exact rational arithmetic, with none of the program's code.

    rkatlas show 'radau2a(3)' --json | python3 tests/e2e/certificates.py
"""

import json
import sys
from fractions import Fraction

import numpy as np

CEILING = 10**6
ROUNDING = Fraction(
    1, 10**12
)  # what the reason `contractive` may fall short by, relative to the largest entry


def exact(values):
    return np.vectorize(Fraction, otypes=[object])(np.array(values, dtype=float))


def is_semidefinite(matrix):
    """By symmetric elimination."""
    while matrix.size:
        pivot, row = matrix[0, 0], matrix[0, 1:]
        if pivot < 0 or (pivot == 0 and row.any()):
            return False
        matrix = matrix[1:, 1:] - (np.outer(row, row) / pivot if pivot else 0)
    return True


class Forms:
    """In, Out and the C_i, as symmetric matrices in the unknowns (W, inputs)."""

    def __init__(self, name, proof, a, b):
        stages = proof["stages"]
        s = len(stages)
        inputs = np.ones((s, 1)) if name == "growth" else np.eye(s)
        unknowns = exact(np.eye(s + inputs.shape[1]))
        v = exact(np.hstack([a[np.ix_(stages, stages)], inputs]))
        out = v if name == "bsi" else exact([[*b[stages], *[name == "growth"] * inputs.shape[1]]])
        hm = Fraction(proof["hm"])
        kappa = 0 if proof["disk"] in ("inf", "-inf") else 1 / (2 * Fraction(proof["disk"]))
        self.input = unknowns[s:].T @ unknowns[s:]
        self.output = out.T @ out
        self.constraints = [
            (np.outer(w_i, v_i) + np.outer(v_i, w_i)) / 2
            - hm * np.outer(v_i, v_i)
            + kappa * np.outer(w_i, w_i)
            for w_i, v_i in zip(unknowns, v)
        ]


def upper_holds(forms, proof):
    d = exact(proof["multipliers"])
    matrix = forms.input - forms.output / Fraction(proof["upper"]) ** 2
    matrix = matrix + sum(d_i * c_i for d_i, c_i in zip(d, forms.constraints))
    if proof["reason"] == "contractive":
        matrix = matrix + ROUNDING * max(1, abs(matrix).max()) * exact(np.eye(len(matrix)))
    return min(d) >= 0 and is_semidefinite(matrix)


def lower_holds(forms, proof):
    vectors = exact(proof["witness"]["W"] + proof["witness"]["inputs"])
    gram = vectors @ vectors.T
    if any((c_i * gram).sum() > 0 for c_i in forms.constraints):
        return False
    numerator, denominator = (forms.output * gram).sum(), (forms.input * gram).sum()
    if proof["lower"] == "inf":
        return numerator > 0 and denominator == 0
    return numerator > 0 and numerator >= Fraction(proof["lower"]) ** 2 * denominator


def dependencies(a):
    """Entry (i, j) says whether stage i reads stage j, directly or through others."""
    reads = a != 0
    for _ in range(len(a)):
        reads = reads | reads @ reads
    return reads


def holds(name, proof, a, b):
    """Whether the evidence proves both ends of the bracket."""
    reads = dependencies(a)
    bearing = np.full(len(b), True) if name == "bsi" else (b != 0) | (b != 0) @ reads
    if proof["stages"] != list(np.flatnonzero(bearing)):
        return False
    ends = (proof["lower"], proof["upper"])
    if proof["reason"] == "uncoupled":
        return not (a if name == "bsi" else b).any() and ends == (int(name != "bs"),) * 2
    if proof["reason"] == "explicit_stage":
        i = proof["explicit_stage"]
        is_read = a[:, i].any() if name == "bsi" else bearing[i]
        return is_read and not reads[i, i] and not 0 < float(proof["disk"]) < np.inf
    forms = Forms(name, proof, a, b)
    if proof["lower"] != 0 and not lower_holds(forms, proof):
        return False
    if proof["reason"] == "witness":
        return float(proof["lower"]) > CEILING
    return proof["upper"] is None if proof["reason"] == "none" else upper_holds(forms, proof)


def brackets(shown):
    """The name, evidence, A and b of each bracket in the output of `show`."""
    a, b = (np.array(shown["tableau"][key], dtype=float) for key in ("A", "b"))
    for proofs in shown["proofs"].values():
        for name in ("bsi", "bs", "growth"):
            if name in proofs:
                yield name, proofs[name], a, b


def main():
    verdicts = []
    for name, proof, a, b in brackets(json.load(sys.stdin)):
        verdicts.append(holds(name, proof, a, b))
        print(
            f"{proof['lower']} <= {name} <= {proof['upper']}:", "holds" if verdicts[-1] else "DOES NOT HOLD"
        )
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
