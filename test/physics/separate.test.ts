import assert from "node:assert/strict";
import { validate } from "../../src/case/issues.ts";
import { fieldIn } from "../../src/case/values.ts";
import { dependsOn, evaluator, variable } from "../../src/physics/expression.ts";
import { fixedParts } from "../../src/physics/separate.ts";
import { assertClose } from "../support/close.ts";

const currentOf = (density) => ({
  density: validate(fieldIn("A/m²"), density),
  signal: variable("t"),
});
const valuesOf = ({ density, signal }) =>
  density.map((part) => evaluator(part)(0.3, 0.5, 0.7, 1.1) * evaluator(signal)(0, 0, 0, 1.1));

describe("a density that depends on t", () => {
  it("is split into fixed ones with the same sum", () => {
    for (const density of [
      ["x * sin(t) / (y * exp(t))", "-(z - t)", 0],
      ["(x > 0) * sin(2*t - 3*z + 1)", "cos(2*t - y)", 0],
    ]) {
      const parts = fixedParts(currentOf(density));
      assert.ok(parts.every((part) => !part.density.some((one) => dependsOn(one, "t"))));
      const total = parts.map(valuesOf).reduce((a, b) => a.map((value, i) => value + b[i]));
      assertClose(total, valuesOf(currentOf(density)), 1e-14);
    }
  });

  it("stays whole where it is no such sum", () => {
    for (const formula of ["exp(-(t - z)^2)", "sin(x * t)", "1 / (x + t)"])
      assert.equal(fixedParts(currentOf([formula, 0, 0])), undefined, formula);
  });
});
