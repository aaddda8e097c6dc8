import { cavityMode } from "../../src/physics/cavity.ts";
import { C0, EPS0, MU0 } from "../../src/physics/constants.ts";
import { evaluator } from "../../src/physics/expression.ts";
import { assertClose } from "../support/close.ts";

describe("a cavity mode", () => {
  const box = { min: [1, -1, 0.5], max: [2, 1, 1] };
  const [epsilon, mu] = [2.5, 1.5];
  // k = π (1, 1, 2), at right angles to the amplitude.
  const { E, H } = cavityMode(box, [1, 2, 1], [3, 1, -2], { epsilon, mu });

  function derivative(component, axis) {
    const step = axis === 3 ? 1e-6 / C0 : 1e-6;
    const at = (shift) => [1.3, 0.2, 0.61, 0.4 / C0].map((x, i) => (i === axis ? x + shift : x));
    return (evaluator(component)(...at(step)) - evaluator(component)(...at(-step))) / (2 * step);
  }
  const curl = (field) =>
    [0, 1, 2].map((axis) => {
      const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
      return derivative(field[b], a) - derivative(field[a], b);
    });
  const rate = (field, factor) => field.map((component) => factor * derivative(component, 3));

  it("solves Maxwell's equations", () => {
    assertClose(rate(E, epsilon * EPS0), curl(H), 1e-10);
    assertClose(rate(H, -mu * MU0), curl(E), 1e-7);
  });

  const critical = 2 * EPS0 * epsilon * (C0 / Math.sqrt(epsilon * mu)) * Math.PI * Math.sqrt(6);
  for (const share of [0.1, 1, 1 + 1e-3, 3]) {
    it(`solves them at ${share} times the critical conductivity`, () => {
      const conductivity = share * critical;
      const lossy = cavityMode(box, [1, 2, 1], [3, 1, -2], { epsilon, mu, conductivity });
      const at = (field, time) => field.map((part) => evaluator(part)(1.3, 0.2, 0.61, time));
      const current = at(lossy.E, 0.4 / C0).map((value) => conductivity * value);
      const total = rate(lossy.E, epsilon * EPS0).map((value, axis) => value + current[axis]);
      assertClose(total, curl(lossy.H), 1e-9);
      assertClose(rate(lossy.H, -mu * MU0), curl(lossy.E), 1e-7);
      assertClose(at(lossy.E, 0), at(E, 0), 1e-12);
    });
  }

  it("has its amplitude normal to the walls, and nothing along them", () => {
    const at = (...point) => E.map((component) => evaluator(component)(...point, 0));
    assertClose(at(1, -0.5, 0.75), [3, 0, 0], 1e-14);
    assertClose(at(1.5, 1, 0.75), [0, 1, 0], 1e-14);
    assertClose(at(1.5, -0.5, 1), [0, 0, 2], 1e-14);
  });
});
