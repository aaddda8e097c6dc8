import assert from "node:assert/strict";
import { assertClose } from "../support/close.ts";
import { jumps, optimizeFormula, stub } from "./formula-solver.ts";

const LEAST = { result: "v", aim: "least" };

function assertFound({ best, runs }, expected, share, mostRuns) {
  for (const [name, value] of Object.entries(expected))
    assertClose(best.parameters[name], value, share * value, name);
  assert.ok(runs <= mostRuns, `${runs} runs`);
}

describe("optimize, on closed forms", () => {
  it("finds the quarter-wave coating of index √n", async () => {
    const reflectance = ({ n, d }) => {
      const [a, b] = [(1 - n) / (1 + n), (n - 2.25) / (n + 2.25)];
      const cross = 2 * a * b * Math.cos(4 * Math.PI * n * d);
      return { v: (a * a + b * b + cross) / (1 + (a * b) ** 2 + cross) };
    };
    const vary = { n: [1.9, 1.1, 2.1], d: [0.1, 0.08, 0.25] };
    assertFound(await optimizeFormula(reflectance, vary, [LEAST]), { n: 1.5, d: 1 / 6 }, 0.01, 25);
  });

  it("tunes a notch in few runs, though its length jumps by 0.1% from mesh to mesh", async () => {
    const quarter = 299792458e3 / 4.5e9 / Math.sqrt(2.87) / 4;
    const frequencies = Array.from({ length: 101 }, (_, i) => 3.01e9 + i * 3e7);
    const S = ({ L }) => stub(L * (1 + 1e-3 * jumps(L, 300)), frequencies);
    for (const start of [7, 9, 12]) {
      const goals = [{ result: "S21", at: "4.5 GHz", aim: "least" }];
      const study = await optimizeFormula(S, { L: [start, 7, 13] }, goals);
      assertFound(study, { L: quarter }, 3e-3, 12);
      assert.deepEqual(study.warnings, []);
    }
  });

  it("keeps to a limit while it seeks an aim: the can of least area", async () => {
    const can = ({ r, h }) => ({ v: r * r + r * h, volume: r * r * h });
    const goals = [LEAST, { result: "volume", above: 2 }];
    const study = await optimizeFormula(can, { r: [0.6, 0.4, 2], h: [3, 1, 4] }, goals);
    assertFound(study, { r: 1, h: 2 }, 0.01, 30);
    assert.ok(study.met && study.best.goals[1].value >= 2);
  });

  it("takes the worst of a band, in decibels, and stops once that is met", async () => {
    const frequencies = [4e9, 4.4e9, 4.5e9, 4.6e9, 5e9];
    const goals = [{ result: "S21", at: { from: "4.4 GHz", to: "4.6 GHz" }, below: "-20 dB" }];
    const study = await optimizeFormula(({ L }) => stub(L, frequencies), { L: [12, 7, 13] }, goals);
    const { S21_re: re, S21_im: im } = stub(study.best.parameters.L, frequencies.slice(1, 4));
    const worst = Math.max(...re.map((part, i) => Math.hypot(part, im[i])));
    assert.ok(study.met && worst <= 0.1);
    assertClose(study.best.goals[0].value, worst, 1e-15);
    assert.equal(study.history.filter(({ goals }) => goals[0].met).length, 1);
  });

  it("follows the nearest modes, and a pattern's peak as a power in decibels", async () => {
    const modes = ({ a, b }) => ({
      f: [1, 2, 3].map((m) => Math.hypot(m / a, 1 / b)),
      amplitude: [1, 3, 2],
    });
    const goals = modes({ a: 1.4, b: 0.8 }).f.map((equal) => ({ result: "f", equal }));
    const vary = { a: [1.5, 1, 2], b: [0.75, 0.5, 1.2] };
    const study = await optimizeFormula(modes, vary, goals, { kind: { type: "resonances" } });
    assertFound(study, { a: 1.4, b: 0.8 }, 0.005, 15);

    const pattern = ({ a }) => ({ f: [1, 1, 1], theta: [0, 90, 180], gain: [0, a, 1] });
    const kind = { axes: ["f", "theta"] };
    const above = [{ result: "gain", above: "10 dB" }];
    const { best } = await optimizeFormula(pattern, { a: [2, 1, 12] }, above, { kind });
    assert.ok(best.parameters.a >= 10 && best.goals[0].met);
  });

  it("goes round runs that fail", async () => {
    const v = ({ a }) => (a > 2.3 ? assert.fail("No mesh.") : { v: (a - 2) ** 2 });
    const study = await optimizeFormula(v, { a: [1.9, 1, 5] }, [LEAST]);
    assertFound(study, { a: 2 }, 0.01, 15);
    assert.match(study.warnings[0], /The run at a = 2.7 failed: No mesh/);
  });

  it("looks elsewhere for a limit that is out of reach nearby", async () => {
    const v = ({ a }) => ({ v: Math.min(1 + (a - 1) ** 2, (a - 8) ** 2 / 10) });
    assert.ok((await optimizeFormula(v, { a: [1, 0, 10] }, [{ result: "v", below: 0.01 }])).met);
  });

  it("says what it did not reach, and why", async () => {
    const vary = { a: [2, 1, 3], unused: [0, 0, 1] };
    const far = await optimizeFormula(({ a }) => ({ v: a }), vary, [{ result: "v", above: 4 }]);
    assert.deepEqual([far.met, far.best.parameters.a], [false, 3]);
    assert.match(far.warnings.join(), /"m: v above 4" was not met. The best run has 3\./);
    assert.match(far.warnings.join(), /best a is at one of its bounds.*"unused" changes no result/);
    const cut = await optimizeFormula(({ a }) => ({ v: a }), vary, [LEAST], { maxRuns: 2 });
    assert.deepEqual([cut.runs, /cut off after 2 runs/.test(cut.warnings[0])], [2, true]);
    const coarse = [{ ...LEAST, at: 1.5 }];
    const rough = await optimizeFormula(({ a }) => ({ f: [1, 2], v: [a, 9] }), vary, coarse);
    assert.match(rough.warnings.join(), /interpolated between two rows/);
  });

  it("refuses a goal that it cannot judge", async () => {
    for (const [goal, message] of [
      [{ ...LEAST, monitor: "n" }, /goals\[0\]\.monitor: No monitor is named "n"/],
      [{ ...LEAST, result: "S12" }, /goals\[0\]\.result: .*Choose from S21\./],
      [{ result: "S21", aim: "least", at: "3 GHz" }, /at: .* only from 1 GHz to 2 GHz/],
      [{ result: "S21", below: "3 ns" }, /below: This is a time, but the column is a pure number/],
      [{ result: "S21", below: 1, above: 0 }, /Give one of/],
      [{ result: "S21", below: 1, within: 0.1 }, /within: It goes only with "equal"/],
    ]) {
      const study = optimizeFormula(({ L }) => stub(L, [1e9, 2e9]), { L: [1, 1, 2] }, [goal]);
      await assert.rejects(study, { name: "InputError", message });
    }
  });
});
