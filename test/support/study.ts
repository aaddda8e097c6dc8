import assert from "node:assert/strict";
import { formatFinding, holds, isBounded } from "../../examples/validation/study.ts";

/** Runs the coarse version of a file of examples/validation/studies, and asserts its bounds. */
export async function assertStudy(name) {
  const { study } = await import(`../../examples/validation/studies/${name}.ts`);
  const findings = await study({ coarse: true });
  assert.ok(findings.some(isBounded));
  assert.ok(findings.every(holds), findings.map(formatFinding).join("\n"));
}
