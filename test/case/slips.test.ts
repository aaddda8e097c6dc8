import assert from "node:assert/strict";
import { parseCase } from "../../src/case/parse.ts";
import { planCase } from "../../src/case/plan.ts";
import { applySetting } from "../../src/case/text/settings.ts";
import { nodeFiles } from "../../src/node/case-file.ts";
import { guide } from "../support/guide.ts";

const plan = (...parts) => planCase(guide(...parts), nodeFiles);

async function assertWarns(planned, pattern) {
  const { warnings } = await planned;
  assert.equal(warnings.length, 1, warnings.join("\n"));
  assert.match(warnings[0], pattern);
}

describe("a likely slip in a case", () => {
  it("is an end time of a second, in which the pulse and its band are still found", async () => {
    const [long, short] = [await plan({ time: { end: 1 } }), await plan()];
    await assertWarns(long, /Light crosses the mesh in 3.5e-9 s.*"time.end"/);
    assert.ok(Math.abs(long.band.frequency / short.band.frequency - 1) < 0.1);
  });

  it("is a tiny step", () =>
    assertWarns(plan({ time: { end: 25e-9, step: 1e-20 } }), /2.5e\+12 steps/));

  it("is a pulse that comes long after the end", () =>
    assertWarns(
      plan({}, { signal: { type: "gaussian", width: 2 } }),
      /peak at about (9\.[6-9]|10) s, and the run ends before/,
    ));

  it("is not a signal that grows for ever, or has no value after the end", async () => {
    for (const signal of ["max(t, 0)^2", "max(t, 0)^2 * sqrt(1e-7 - t)"]) {
      assert.doesNotMatch((await plan({}, { signal })).warnings.join(), /ends before/);
    }
  });

  it("is a wave that also comes in through the wall of a substrate", async () => {
    const shapes = [{ type: "box", name: "glass", min: [0, 0, 0.75], max: [0.25, 0.25, 1] }];
    const materials = [{ region: "glass", epsilon: 2 }];
    await assertWarns(plan({ materials }, {}, { shapes }), /absorbing faces of another material/);
    assert.deepEqual((await plan({ materials }, { surface: "zmin" }, { shapes })).warnings, []);
  });

  it("is placed at its --set, which has no lines", async () => {
    const options = parseCase("mesh: { box: { cells: 1 } }\ntime: { end: 1e-9 }", "case.yaml");
    applySetting(options, "materials=[{ mu: 0 }]");
    const message = /^--set materials=\[\{ mu: 0 \}\]: materials\[0\]\.mu:/;
    await assert.rejects(planCase(options, nodeFiles), { message });
  });
});
