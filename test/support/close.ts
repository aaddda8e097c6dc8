import assert from "node:assert/strict";

/** Asserts that two numbers, or two lists of them, differ by no more than `tolerance`. */
export function assertClose(actual, expected, tolerance, what = "value") {
  const [got, wanted] = [actual, expected].map((x) => (typeof x === "number" ? [x] : x));
  assert.equal(got.length, wanted.length, `${what}: lengths differ`);
  for (let i = 0; i < wanted.length; i++) {
    if (Math.abs(got[i] - wanted[i]) <= tolerance) continue;
    assert.fail(`${what}[${i}] is ${got[i]}, not within ${tolerance} of ${wanted[i]}`);
  }
}
