import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { createSimulation, parseCase, readCase } from "../../src/node/index.ts";
import { C0, EPS0, Z0 } from "../../src/physics/constants.ts";
import { assertClose } from "../support/close.ts";
import { ROOT } from "../support/needs.ts";

/** E and Z0·H at a point, at the end of a case. */
async function finalField(options, point) {
  const simulation = await createSimulation({ threads: 1, ...options });
  await simulation.run();
  const { E, H } = simulation.sample(point);
  simulation.dispose();
  return [...E, ...H.map((value) => Z0 * value)];
}

describe("createSimulation", () => {
  it("gives the same SI results for a mesh in m, mm and nm", async () => {
    const inUnit = (unit, size) => {
      const mode = { cavityMode: { indices: [1, 1, 1] } };
      const mesh = { file: boxMesh({ max: [size, 2 * size, size], cells: 2 }), unit };
      return finalField(
        { mesh, initial: mode, time: { end: "1e-3/c0", step: "2e-5/c0" } },
        [2e-4, 7e-4, 4e-4],
      );
    };
    const inMetres = await inUnit("m", 1e-3);
    assert(Math.hypot(...inMetres) > 0.1);
    assertClose(await inUnit("mm", 1), inMetres, 1e-12);
    assertClose(await inUnit("nm", 1e6), inMetres, 1e-12);
  });

  it("takes functions for a general current and an incident field", async () => {
    // E = (z c0 t, 0, 0) and Z0 H = (0, −(c0 t)²/2, 0) need Z0 J = (−z, 0, 0).
    const E = [(x, y, z, t) => z * C0 * t, 0, 0];
    const H = [0, (x, y, z, t) => -((C0 * t) ** 2) / 2 / Z0, 0];
    const sources = [
      { type: "incident", E, H },
      { type: "current", density: [(x, y, z) => -z / Z0, 0, 0] },
    ];
    const options = { mesh: boxMesh({ cells: 1 }), boundaries: [{ type: "absorbing" }], sources };
    const field = await finalField(
      { ...options, time: { end: "0.5/c0", step: "0.005/c0" } },
      [0.3, 0.4, 0.6],
    );
    assertClose(field, [0.3, 0, 0, 0, -0.125, 0], 1e-7);
  });

  it("drives a current from a table beside the case", async () => {
    const folder = mkdtempSync(join(tmpdir(), "maxwell-case-"));
    writeFileSync(join(folder, "ramp.csv"), "t;J\n0;0\n2e-9;0,5\n");
    const source = "{ type: current, density: [0, 0, 1], signal: { type: table, file: ramp.csv } }";
    const text = `{ mesh: { box: { cells: 3 } }, order: 1, boundaries: [{ type: periodic }], sources: [${source}], time: { end: 1e-9 } }`;
    writeFileSync(join(folder, "case.yaml"), text);
    const field = await finalField(readCase(join(folder, "case.yaml")), [0.1, 0.2, 0.3]);
    rmSync(folder, { recursive: true });
    // With no curl, ε0 E = −∫ J dt.
    assertClose(field, [0, 0, -0.125e-9 / EPS0, 0, 0, 0], 1e-10);
  });

  it("sets up the manual's case without a warning", async () => {
    const [, text] = /```yaml\n(.*?)```/s.exec(readFileSync(`${ROOT}/docs/cases.md`, "utf8"));
    const simulation = await createSimulation({ ...parseCase(text), threads: 1 });
    simulation.dispose();
    assert.deepEqual(simulation.warnings, []);
  });
});
