import assert from "node:assert/strict";
import { planCase } from "../../src/case/plan.ts";
import { assertClose } from "../support/close.ts";
import { advance, solverFor } from "../support/problems.ts";
import { sitesIn } from "./support.ts";

/** A field that a current raises smoothly from zero, so that no initial data are interpolated. */
async function drivenCavity(order, cells) {
  const options = {
    mesh: { box: { cells: [cells, cells, cells] } },
    order,
    sources: [
      {
        type: "current",
        density: ["0", "0", "sin(pi*x)*sin(pi*y)"],
        signal: "-(30*(c0*t)^4 + 2*pi^2*(c0*t)^6)/Z0",
      },
    ],
    exact: {
      E: ["0", "0", "6*(c0*t)^5*sin(pi*x)*sin(pi*y)"],
      H: ["-(c0*t)^6*pi*sin(pi*x)*cos(pi*y)/Z0", "(c0*t)^6*pi*cos(pi*x)*sin(pi*y)/Z0", "0"],
    },
    time: { end: "1/c0" },
  };
  return solverFor((await planCase(options, {})).problem);
}

describe("the postprocessed solution", () => {
  for (const order of [1, 2, 3, 4]) {
    it(`gains an order in the curl, and none in the field, at order ${order}`, async () => {
      const [coarse, fine] = order < 3 ? [4, 6] : [3, 4];
      const a = advance(await drivenCavity(order, coarse)).errors();
      const b = advance(await drivenCavity(order, fine)).errors();
      const rate = (from, to, name) => Math.log(from[name] / to[name]) / Math.log(fine / coarse);
      for (const name of ["curlE", "curlH"]) {
        assertClose(rate(a, b, name), order, 0.25, `the order of the raw ${name}`);
        assertClose(rate(a.postprocessed, b.postprocessed, name), order + 1, 0.25, name);
      }
      for (const name of ["E", "H"]) {
        const ratio = b.postprocessed[name] / b[name];
        assert.ok(ratio > 0.75 && ratio < 1, `the error of ${name} changes by a factor ${ratio}`);
      }
    });
  }

  it("is the same from a probe as from a sample, at every step", async () => {
    const solver = await drivenCavity(2, 2);
    const sites = sitesIn([7, 30], [[0.1, 0.2, 0.3, 0.4]]);
    const probe = solver.probe(sites, { postprocess: true });
    for (let step = 0; step < 3; step++) {
      const before = probe.read().slice();
      solver.advance();
      assert.notDeepEqual(probe.read(), before);
      assert.deepEqual(probe.read(), solver.sample(sites, { postprocess: true }));
    }
    solver.dispose();
    assert.throws(() => probe.read(), /disposed/);
  });
});
