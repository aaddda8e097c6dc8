/** A run whose energy exceeds what its sources gave is stopped, and no other. */
import assert from "node:assert/strict";
import { planCase } from "../../src/case/plan.ts";
import { loadedTube } from "../support/loaded-tube.ts";
import { advance, solverFor } from "../support/problems.ts";

const solve = async (options) => solverFor((await planCase(options)).problem);
const MESSAGE =
  /by step \d+ .* near \(.*\) m\. They hold more energy than the case gave them\..*pml\.transverse/;

/** The most energy at any step from here to the end, or to the error that stops the run. */
function peakOf(solver, until = solver.steps) {
  let peak = 0;
  while (solver.step < until) peak = Math.max(peak, advance(solver, 1).energy());
  return peak;
}

describe("a run that gains energy", () => {
  const unstable = (signal?) => ({ ...loadedTube(signal), pml: { transverse: 0 } });

  it("is stopped soon after its pulse, with the place and the cure, and also when resumed", async () => {
    const solver = await solve(unstable());
    const given = peakOf(solver, Math.round(1.5e-9 / solver.timeStep));
    const [state, step] = [solver.saveState(), solver.step];
    assert.throws(() => advance(solver), MESSAGE);
    assert.ok(solver.energy() < 100 * given);
    solver.restoreState(state, step);
    assert.throws(() => advance(solver), MESSAGE);
  });

  it("is stopped while a steady source goes on", async () => {
    const solver = await solve(unstable("sin(4e10*t) * (1 - exp(-(t/2e-10)^2))"));
    assert.throws(() => advance(solver), MESSAGE);
  });
});

describe("a passive run is not stopped", () => {
  const cavity = (signal, more = {}) => ({
    mesh: { box: { cells: 1 } },
    order: 3,
    sources: [{ type: "current", density: [0, 0, "sin(pi*x) * sin(pi*y)"], signal }],
    time: { end: 4e-7, step: 2e-10 },
    ...more,
  });
  const pulse = (delay) => `exp(-((t - ${delay}) / 2e-9)^2) * sin(1.332e9 * t)`;

  for (const [name, options, gain] of [
    ["at a lossless resonance", cavity("sin(1.332e9 * t)"), 2],
    ["by a far stronger second pulse", cavity(`1e-6 * ${pulse(2e-8)} + ${pulse(3e-7)}`), 1e9],
    [
      "by a spike between two steps",
      cavity(`1e-6 * ${pulse(2e-8)} + exp(-((t - 3.00074e-7) / 4e-12)^2)`),
      1e4,
    ],
    ["in single precision", cavity(pulse(3e-7), { precision: "single" }), 1e9],
  ]) {
    it(name, async () => {
      const solver = await solve(options);
      const early = peakOf(solver, 300);
      const late = peakOf(solver);
      assert.ok(late > gain * early, `${late / early}`);
    });
  }

  it("when it is resumed while a capacitor holds its energy", async () => {
    const solver = await solve({
      mesh: {
        box: {
          max: [1, 0.1, 0.1],
          cells: [2, 1, 1],
          shapes: [{ type: "box", name: "feed", min: [0, 0, 0], max: [0.5, 0.1, 0.1] }],
        },
      },
      order: 1,
      boundaries: [
        { type: "pmc", surface: ["ymin", "ymax"] },
        { type: "lumped", surface: "xmin", direction: "z", capacitance: 1e-8 },
      ],
      sources: [
        {
          type: "current",
          region: "feed",
          density: [0, 0, 1],
          signal: { type: "gaussian", bandwidth: 1e8 },
        },
      ],
      time: { end: 2e-7 },
    });
    const step = Math.round(5e-8 / solver.timeStep);
    const atRest = advance(solver, step).energy();
    solver.restoreState(solver.saveState(), step);
    assert.ok(peakOf(solver) > 5 * atRest);
  });

  it("when a current runs on through the PML", async () => {
    const solver = await solve({
      mesh: { box: { cells: 1, pml: { cells: 3, sides: ["zmax"] } } },
      boundaries: [{ type: "periodic", surface: ["xmin", "xmax", "ymin", "ymax"] }],
      sources: [
        { type: "current", density: [0, 0, 1], signal: { type: "gaussian", bandwidth: 2e8 } },
      ],
      time: { end: 2e-7 },
    });
    assert.ok(peakOf(solver, Math.round(2e-8 / solver.timeStep)) < peakOf(solver) / 4);
  });
});
