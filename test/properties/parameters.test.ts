import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { validate } from "../../src/case/issues.ts";
import { caseSchema } from "../../src/case/schema.ts";
import { readCase } from "../../src/node/case-file.ts";
import { ROOT } from "../support/needs.ts";

/** Under these keys a number is a tag, and no quantity. */
const TAGS = /^(region|surface|front|back|name|symmetry|ground|parameters)$/;

const QUANTITY = /^-?[\d.]+(e-?\d+)? ?[a-zµΩ]*$/i;

/** The case with some of its quantities given by parameters: directly, or through a second one. */
function withParameters(options, choices) {
  const parameters = { ...options.parameters };
  let count = 0;
  function visit(value, key) {
    if (TAGS.test(key)) return value;
    if (Array.isArray(value)) return value.map((item) => visit(item, key));
    if (typeof value === "object" && value !== null)
      return Object.fromEntries(
        Object.entries(value).map(([name, item]) => [name, visit(item, name)]),
      );
    const choice = QUANTITY.test(value) && count < 90 && choices.next().value;
    if (!choice) return value;
    const name = `p${count++}`;
    Object.assign(parameters, { [`${name}_again`]: name, [name]: value });
    return choice === 1 ? name : `${name}_again`;
  }
  return { ...visit(options, ""), parameters };
}

const settingsOf = (options) => ({ ...validate(caseSchema, options), parameters: undefined });

describe("a parameter in the place of any quantity", () => {
  for (const name of readdirSync(join(ROOT, "examples")).filter((one) => one.endsWith(".yaml"))) {
    it(`changes nothing in ${name}`, () => {
      const options = readCase(join(ROOT, "examples", name));
      const property = fc.property(fc.infiniteStream(fc.nat(2)), (choices) =>
        assert.deepEqual(settingsOf(withParameters(options, choices)), settingsOf(options)),
      );
      fc.assert(property, { seed: 1, numRuns: 4 });
    });
  }
});
