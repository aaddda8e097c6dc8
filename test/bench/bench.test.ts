import assert from "node:assert/strict";
import { factor } from "../../bench/factor.ts";
import { assertAgrees } from "../../bench/native.ts";
import { stage } from "../../bench/stage.ts";
import { needsProgram } from "../support/needs.ts";

async function names(section) {
  const found = [];
  for await (const row of section({ seconds: 0, quick: true })) found.push(row.name);
  return found;
}

describe("the benchmark's native baselines", () => {
  it("are refused if their numbers differ", () => {
    assert.throws(() => assertAgrees("It", [1, 2 + 1e-8], [1, 2]), /is off by/);
    assert.throws(() => assertAgrees("It", [1, NaN], [1, 2]), /is off by/);
  });

  it("give the numbers of the reference operator and of the kernels' LDLᵀ", async function () {
    needsProgram(this, "cc");
    assert.ok((await names(stage)).includes("dense nodal operator in C"));
    assert.ok((await names(factor)).includes("textbook LDLᵀ in C"));
  });
});
