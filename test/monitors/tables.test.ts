import assert from "node:assert/strict";
import { History } from "../../src/monitors/history.ts";
import { AnalyticSolver, simulate, valuesAt } from "../support/analytic-solver.ts";
import { assertClose } from "../support/close.ts";
import { parseCsv } from "../support/results.ts";

async function record(spec, options) {
  const simulation = simulate([{ name: "it", ...spec }], new AnalyticSolver(options));
  await simulation.run();
  return { simulation, ...parseCsv(simulation.recording.store.contents()["it.csv"]) };
}

describe("a probe", () => {
  const at = [0.3, 0.4, 0.5];

  it("writes every column at the start and after each step, to the last bit", async () => {
    const spec = { type: "probe", at, curl: true, postprocess: true };
    const { simulation, header, rows } = await record(spec);
    const raw = "Ex Ey Ez Hx Hy Hz curlEx curlEy curlEz curlHx curlHy curlHz".split(" ");
    assert.deepEqual(header, ["t", ...raw, ...raw.map((name) => `${name}_pp`)]);
    assert.equal(rows.length, 21);
    rows.forEach((row, step) => {
      const fields = [2, 3].flatMap((degree) => valuesAt(at, degree, Math.cos(step / 10)));
      assertClose(row, [step * 1e-10, ...fields], 1e-13);
    });
    assert.deepEqual(rows[20].slice(1, 13), [...simulation.sampleMany(at)]);
    const peak = Math.hypot(...valuesAt(at, 2, 1).slice(0, 3));
    assertClose(simulation.summary().monitors.it.peakE, peak, 1e-14);
  });

  it("leaves out the curls unless asked", async () => {
    const { header, rows } = await record({ type: "probe", at, postprocess: true });
    assert.equal(header.join(), "t,Ex,Ey,Ez,Hx,Hy,Hz,Ex_pp,Ey_pp,Ez_pp,Hx_pp,Hy_pp,Hz_pp");
    assertClose(rows[0].slice(7), valuesAt(at, 3, 1).slice(0, 6), 1e-14);
  });
});

describe("line and plane samples", () => {
  it("give the fields at the end, and NaN outside the mesh", async () => {
    const { header, rows } = await record({
      type: "line",
      from: [0, 1, 0],
      to: [3, 1, 0],
      points: 4,
    });
    assert.equal(header.join(), "t,x,y,z,Ex,Ey,Ez,Hx,Hy,Hz");
    for (const x of [0, 1, 2]) {
      assertClose(
        rows[x],
        [2e-9, x, 1, 0, ...valuesAt([x, 1, 0], 2, Math.cos(2)).slice(0, 6)],
        1e-13,
      );
    }
    assert.deepEqual(rows[3], [2e-9, 3, 1, 0, ...Array(6).fill(NaN)]);
  });

  it("span the mesh with square cells, or any parallelogram", async () => {
    const pointsOf = async (spec) =>
      (await record({ type: "plane", ...spec })).rows
        .map((row) => row.slice(1, 4).join())
        .join(" ");
    assert.equal(
      await pointsOf({ normal: "y", at: 0.25, points: 3 }),
      "0,0.25,0 1,0.25,0 2,0.25,0 0,0.25,1 1,0.25,1 2,0.25,1",
    );
    assert.equal(
      await pointsOf({ origin: [1, 0, 0], u: [1, 1, 0], v: [-1, 0, 1], points: [2, 2] }),
      "1,0,0 2,1,0 0,0,1 1,1,1",
    );
  });
});

describe("the error monitor", () => {
  it("writes raw and postprocessed norms beside the energy", async () => {
    const { header, rows } = await record({ type: "errors", every: 8 }, { exact: {} });
    assert.equal(header.join(), "t,E,H,curlE,curlH,E_pp,H_pp,curlE_pp,curlH_pp,energy");
    assertClose(rows[1], [8e-10, 8, 16, 24, 32, 1, 2, 3, 4, Math.cos(0.8) ** 2], 1e-14);
  });
});

describe("a monitor's timing", () => {
  const cases = [
    [{ every: 8 }, [0, 8, 16, 20]],
    [{ interval: 6.4e-10 }, [0, 6, 13, 19, 20]],
    [{ interval: 1e-13, window: [1.8e-9, 1] }, [18, 19, 20]],
    [{ times: [2e-9, 0, 5.2e-10, 4.9e-10] }, [0, 5, 20]],
    [{ every: 3, window: [3e-10, 1.1e-9] }, [3, 6, 9, 11]],
    [{ interval: 4e-10, window: [2.2e-10, 1.1e-9] }, [3, 6, 10, 11]],
    [{ window: [2.2e-10, 5.5e-10] }, [3, 4, 5]],
    [{ window: [2.2e-10, 2.3e-10] }, [3]],
  ];
  for (const [timing, steps] of cases) {
    it(`follows ${JSON.stringify(timing)}`, async () => {
      const { rows } = await record({ type: "energy", ...timing });
      assertClose(
        rows.map(([time]) => time * 1e10),
        steps,
        1e-9,
      );
    });
  }
});

describe("History", () => {
  it("keeps a short series whole, and a long one's envelope and spikes", () => {
    const history = new History(2);
    const add = (from, to) => {
      for (let t = from; t < to; t++) history.add([t, (-1) ** t, t === 54321 ? 9 : 0]);
    };
    add(0, 1000);
    assert.deepEqual(history.series("", 0).x, [...Array(1000).keys()]);
    add(1000, 100000);
    const [wave, spike] = [0, 1].map((column) => history.series("", column));
    assert.ok(wave.x.length <= 1024 && wave.x.every((t, i) => i === 0 || t > wave.x[i - 1]));
    assert.equal(wave.y.filter((y) => y === 1).length, wave.y.length / 2);
    assert.equal(spike.x[spike.y.indexOf(9)], 54321);
  });
});
