import assert from "node:assert/strict";
import { layered } from "../../examples/closed-forms/layers.ts";
import { C0, EPS0 } from "../../src/physics/constants.ts";
import { interpolate } from "../../src/physics/grid.ts";
import { stackResponse } from "../../src/physics/waves/stack.ts";
import { assertClose } from "../support/close.ts";

const F = 3e8;
const lossy = (epsilon, loss) => ({ epsilon, mu: 1, conductivity: loss * 2 * Math.PI * F * EPS0 });
const stackOf = (materials, interfaces) => ({
  normal: [0, 0, 1],
  interfaces,
  materials,
  tolerance: 1e-12,
});

describe("a stack's waves", () => {
  it("have the amplitudes of the characteristic matrices, beyond the critical angle too", () => {
    const stack = stackOf([lossy(2.25, 0), lossy(4, 1), lossy(3, 0), lossy(1, 0)], [0, 0.1, 0.35]);
    const layers = [
      { thickness: 0.1, epsilon: [4, 1] },
      { thickness: 0.25, epsilon: [3, 0] },
    ];
    for (const theta of [0, 0.5, 1.1]) {
      const [front, back] = [0, 0.35].map(stackResponse(stack, F, Math.cos(theta), 0));
      for (const [name, part, size] of [
        ["p", 0, Math.cos(theta)],
        ["s", 3, 1],
      ]) {
        // The reference has the other sign of time.
        const { r, t } = layered({ front: 2.25, back: [1, 0], layers }, F, theta, name);
        assertClose(
          [...front[part], ...back[part]],
          [1 + r[0], -r[1], t[0], -t[1]].map((x) => size * x),
          1e-12,
        );
      }
    }
  });

  it("stay finite through a million skin depths, and along a layer", () => {
    const metal = stackOf([lossy(1, 0), lossy(1, 1e12), lossy(1, 0)], [0, 1]);
    const [before, behind] = [-C0 / F / 4, 2].map(stackResponse(metal, F, 1, 0));
    assertClose([Math.hypot(...before[3]), Math.hypot(...behind.flat())], [2, 0], 1e-5);
    const critical = stackResponse(stackOf([lossy(4, 0), lossy(1, 0)], [0]), F, Math.sqrt(0.75), 0);
    assertClose(critical(5)[3], [2, 0], 1e-5);
  });
});

describe("a grid", () => {
  it("is exact for cubics, constant beyond its rows, and zero beyond its times", () => {
    const cubic = (a, b, c) => a ** 3 - 2 * a * b ** 2 + b * c ** 3 + 1;
    const sizes = [4, 7, 10];
    const values = Float32Array.from({ length: 280 }, (_, i) =>
      cubic(Math.floor(i / 70), Math.floor(i / 10) % 7, i % 10),
    );
    for (const place of [
      [0.3, 4.5, 8.9],
      [3, 6, 9],
      [2.2, 3, 0],
    ])
      assertClose(interpolate({ sizes, values }, ...place), cubic(...place), 1e-9);
    assertClose(interpolate({ sizes, values }, -1, 9, 2), cubic(0, 6, 2), 1e-9);
    assert.equal(interpolate({ sizes, values }, 1, 1, 9.01), 0);
  });
});
