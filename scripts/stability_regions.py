"""Derives the tables of src/backend/integrators/coefficients.ts. It needs NumPy and SciPy.

Each scheme is stable on the largest multiple of an ellipse, cut off at the imaginary axis.
"""
import math

import numpy as np
from numpy.polynomial import polynomial
from scipy.linalg import null_space
from scipy.optimize import linprog, minimize

CENTRE, WIDTH, HEIGHT = -0.455, 0.545, 0.49
# On meshes of boxes the spectrum's own height is 0.41 to 0.445, at orders 1 to 4.
CLOSE_HEIGHT = 0.46
ORDER = 4


def boundary(height, points=300):
    """The upper half of the region's boundary, for a region that reaches -1."""
    angles = np.linspace(math.acos(-CENTRE / WIDTH), np.pi, points)
    arc = CENTRE + WIDTH * np.cos(angles) + 1j * height * np.sin(angles)
    return np.r_[arc, 1j * np.linspace(0.02, 1, points // 3) * arc[0].imag]


def stability_polynomial(stages, reach, height, error):
    """The roots of the polynomial that damps most on the boundary: a linear program with cutting planes.

    `error` is by how much the coefficient of z^5 falls short of the exponential's. None leaves it free.
    """
    z = reach * boundary(height)
    w = (z / reach - CENTRE) / WIDTH
    taylor = [1 / math.factorial(j) for j in range(ORDER + 1)] + ([1 / 120 - error] if error else [])
    order = len(taylor) - 1
    basis = np.array([(z / reach) ** (order + 1) * w**j for j in range(stages - order)]).T
    q, r = np.linalg.qr(np.r_[basis.real, basis.imag])
    basis = q[: len(z)] + 1j * q[len(z) :]
    fixed = polynomial.polyval(z, taylor)
    start = -q.T @ np.r_[fixed.real, fixed.imag]
    fixed += basis @ start
    # Near the origin |R| differs from 1 by a multiple of |z|^6 only.
    weight = np.minimum(1, np.abs(z / 8) ** 6 + 1e-6)
    rows, bounds = [], []
    for phase in [np.exp(-1j * z.imag)] + [np.full(len(z), 1j**turn) for turn in range(4)]:
        rows.append(np.c_[(basis * phase[:, None]).real / weight[:, None], -np.ones(len(z))])
        bounds.append((1 - (fixed * phase).real) / weight)
    while True:
        cost = np.r_[np.zeros(stages - order), 1]
        x = linprog(cost, np.vstack(rows), np.concatenate(bounds), bounds=(None, None)).x
        assert x[-1] < 0, "No polynomial reaches that far."
        values = fixed + basis @ x[:-1]
        over = np.abs(values) > 1 + x[-1] * weight / 2 + 1e-12
        if not over.any():
            break
        phase = np.conj(values[over]) / np.abs(values[over])
        rows.append(np.c_[(basis[over] * phase[:, None]).real / weight[over, None], -np.ones(over.sum())])
        bounds.append((1 - (fixed[over] * phase).real) / weight[over])
    # Powers of w are far better conditioned than those of z.
    scaled = np.polynomial.Polynomial([CENTRE, WIDTH])
    whole = np.polynomial.Polynomial(taylor)(reach * scaled)
    whole += scaled ** (order + 1) * np.polynomial.Polynomial(np.linalg.solve(r, start + x[:-1]))
    return meet_order(reach * scaled(whole.roots()))


def meet_order(roots):
    """Removes the round-off of root finding: log R = z + O(z^5) fixes the power sums of -1/root."""
    v = -1 / roots
    powers = np.arange(1, ORDER + 1)[:, None]
    for _ in range(3):
        defect = (v**powers).sum(axis=1) - (powers[:, 0] == 1)
        v = v - np.linalg.lstsq(powers * v ** (powers - 1), defect, rcond=None)[0]
    return -1 / v


def factors(roots, reach, height):
    """Factors 1 + a z + b z^2, in an order that keeps their partial products small from both ends."""
    z = reach * boundary(height)
    found = [(-2 * (1 / x).real, abs(x) ** -2) for x in roots if x.imag > 1e-6]
    found += [(-1 / x.real, 0) for x in roots if abs(x.imag) <= 1e-6]

    def growth(order):
        sizes = np.abs([1 + a * z + b * z * z for a, b in order])
        # Round-off in a stage is as large as its smooth part, and the later factors amplify it.
        return np.cumprod(sizes[::-1], axis=0).max(axis=1).sum() + np.cumprod(sizes, axis=0).max() / 10

    while True:
        moves = [found[:i] + found[i + 1 :] for i in range(len(found))]
        moves = [rest[:j] + [found[i]] + rest[j:] for i, rest in enumerate(moves) for j in range(len(found))]
        best = min(moves, key=growth)
        if growth(best) >= growth(found):
            return found, growth(found)
        found = best


def adams_weights(steps):
    """The weights whose boundary locus stays outside the largest region, and that region's reach."""
    times = -np.arange(steps, dtype=float)
    moments = times ** np.arange(ORDER)[:, None]
    least = np.linalg.lstsq(moments, 1 / np.arange(1, ORDER + 1), rcond=None)[0]
    free = null_space(moments)
    angles = np.linspace(0.02, np.pi, 400)

    def clearance(x):
        inverse = np.exp(1j * np.outer(angles, times)) @ (least + free @ x[1:]) / (np.exp(1j * angles) - 1)
        z = 1 / inverse
        outside = np.hypot((z.real - CENTRE * x[0]) / WIDTH, z.imag / HEIGHT) - x[0]
        return np.maximum(outside / 2, np.minimum(inverse.real / angles**2, 0.05))

    start = np.r_[0.3, np.zeros(steps - ORDER)]
    limits = [(0, 2)] + [(-9, 9)] * (steps - ORDER)
    x = minimize(lambda x: -x[0], start, bounds=limits, constraints={"type": "ineq", "fun": clearance}).x
    return least + free @ x[1:], x[0]


if __name__ == "__main__":
    schemes = [(13, 17.8, HEIGHT, None), (23, 33.8, HEIGHT, None), (25, 33.0, HEIGHT, 5e-6), (35, 55.2, CLOSE_HEIGHT, None)]
    for stages, reach, height, error in schemes:
        found, growth = factors(stability_polynomial(stages, reach, height, error), reach, height)
        print(f"{stages} stages, reach {reach}, growth of round-off {growth:.1f}")
        print([[float(a), float(b)] for a, b in found])
    weights, reach = adams_weights(8)
    print(f"Adams-Bashforth, reach {reach:.3f}")
    print([round(float(weight), 6) for weight in weights])
