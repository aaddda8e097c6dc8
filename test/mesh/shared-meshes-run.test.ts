import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { readMesh } from "../../src/node/index.ts";
import { needsShared, SHARED } from "../support/needs.ts";
import { advance, problemOn, scramble, solverFor } from "../support/problems.ts";

describe("other projects' meshes", () => {
  it("run stably from random data at the automatic step", async function () {
    needsShared(this);
    const names = readdirSync(`${SHARED}/meshes`).filter(
      (name) => /\.(msh|neu|mesh|node|vtu)$/.test(name) && !name.includes("hybrid"),
    );
    assert.ok(names.length >= 10);
    for (const name of names) {
      const mesh = await readMesh(`${SHARED}/meshes/${name}`);
      const solver = await solverFor(problemOn(mesh, 1, { endTime: 1 }));
      scramble(solver);
      for (let round = 0, before = solver.energy(); round < 6; round++) {
        const after = advance(solver, 10).energy();
        assert.ok(after < before, `the energy grew on ${name}`);
        before = after;
      }
    }
  });
});
