import assert from "node:assert/strict";
import fc from "fast-check";
import { apply, evaluator, OPERATIONS, variable } from "../../src/physics/expression.ts";
import { boundsOf } from "../../src/physics/intervals.ts";
import { tabulated } from "../../src/physics/signals.ts";

describe("interval arithmetic", () => {
  const end = fc.integer({ min: -32, max: 32 }).map((quarters) => quarters / 4);
  const interval = fc.oneof(
    end.map((at) => [at, at]),
    fc.tuple(end, end).map((ends) => ends.sort((a, b) => a - b)),
  );
  const share = fc.integer({ min: 0, max: 16 }).map((part) => part / 16);
  const expressions = Object.entries(OPERATIONS).map(([name, { length }]) =>
    apply(name, ...["x", "y", "z"].slice(0, length).map(variable)),
  );

  it("holds every value of every operation, and of a table", () => {
    for (const expression of [...expressions, tabulated([-3, -1, 0.1, 2], [1, -4, 5, 0])]) {
      const [value, bounds] = [evaluator(expression), boundsOf(expression)];
      const four = (item) => fc.tuple(item, item, item, item);
      const property = fc.property(four(interval), four(share), (box, shares) => {
        const found = value(...box.map(([low, high], i) => low + shares[i] * (high - low)));
        const [low, high] = bounds(box);
        const slack = 1e-12 * (1 + Math.abs(found));
        assert.ok(
          !Number.isFinite(found) || (found >= low - slack && found <= high + slack),
          expression.name,
        );
      });
      fc.assert(property, { seed: 1, numRuns: 150 });
    }
  });
});
