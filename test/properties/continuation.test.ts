import assert from "node:assert/strict";
import fc from "fast-check";
import { abs, type Complex, over, plus, scaled, times } from "../../src/base/complex.ts";
import { createSimulation } from "../../src/node/index.ts";
import { C0, Z0 } from "../../src/physics/constants.ts";
import { lumped, plates, sParameters } from "../ports/support.ts";
import { assertClose } from "../support/close.ts";
import { RUNS, SEED } from "./laws.ts";

/** In metres, along a line of square section: a resistor across it, a probe, and two inductors that make a cavity. */
const AT = { pad: 0.01, probe: 0.015, front: 0.02, back: 0.06, end: 0.07 };
const SIDE = 0.01;

interface Cavity {
  resistance: number;
  inductance: number;
}

/** The two ends of the band, and a close row across the resonance, at which kℓ = π − atan(2ωL/Z₀). */
function frequenciesOf({ inductance }: Cavity): number[] {
  const resonance = 1 / (2 * ((AT.back - AT.front) / C0 + (2 * inductance) / Z0));
  const width = ((4 * Math.PI * resonance * inductance) / Z0) ** 2 / Math.PI;
  return [2e9, ...[-2, -1, -0.5, 0, 0.5, 1, 2].map((x) => resonance * (1 + x * width)), 5e9];
}

function caseOf(cavity: Cavity, ...others: object[]) {
  const { resistance, inductance } = cavity;
  const frequencies = frequenciesOf(cavity);
  const surfaces = ["pad", "front", "back"].map((name) => ({
    name,
    min: [1e3 * AT[name], 0, 0],
    max: [1e3 * AT[name], 10, 10],
  }));
  const line = plates([70, 10, 10], [7, 1, 1], { surfaces });
  return {
    ...line,
    order: 4,
    boundaries: [
      ...line.boundaries,
      lumped("pad", "z", { resistance }),
      ...["front", "back"].map((mirror) => lumped(mirror, "z", { inductance })),
    ],
    ports: ["xmin", "xmax"].map((end) => lumped(end, "z", { resistance: Z0 })),
    monitors: [
      sParameters(frequencies, { excite: [1] }),
      { type: "spectrum", name: "probe", at: [AT.probe, 0.004, 0.003], frequencies },
      ...others.map((other) => ({ ...other, frequencies })),
    ],
  };
}

/** |E| at the probe and the power that passes, for 1 W. V and Z₀I are carried back from the matched end. */
function exact({ resistance, inductance }: Cavity, f: number): { field: number; power: number } {
  const omega = 2 * Math.PI * f;
  const mirror: Complex = [0, -Z0 / (omega * inductance)];
  const shunts = { back: mirror, front: mirror, probe: [0, 0], pad: [Z0 / resistance, 0] };
  let [V, I]: Complex[] = [
    [1, 0],
    [1, 0],
  ];
  let [x, probed] = [AT.end, 0];
  for (const [name, admittance] of Object.entries(shunts)) {
    const phase = (omega * (x - AT[name])) / C0;
    [V, I] = [V, I].map((own, i) =>
      plus(scaled(own, Math.cos(phase)), times([0, Math.sin(phase)], [I, V][i])),
    );
    [x, I] = [AT[name], plus(I, times(admittance as Complex, V))];
    if (name === "probe") probed = abs(V);
  }
  const passed = abs(over([2, 0], plus(V, I)));
  return { field: (probed * passed * Math.sqrt(2 * Z0)) / SIDE, power: passed ** 2 };
}

async function solve(options: object, checkpoint?: Uint8Array) {
  const simulation = await createSimulation(options);
  if (checkpoint) simulation.restore(checkpoint);
  await simulation.run();
  const found = { ...simulation.summary(), results: simulation.results() };
  simulation.dispose();
  return found;
}

const THROUGH = { type: "flux", name: "through", surface: "xmax" };
const BROAD = { resistance: 1000, inductance: 4e-9 };

describe("spectra that are continued past the end of a port's run", () => {
  it("are those of a cavity of any Q, however little the port and the probe see of it", () => {
    const decades = (low, high) =>
      fc.integer({ min: 0, max: 100 }).map((i) => low * (high / low) ** (i / 100));
    const cavities = fc.record({ resistance: decades(30, 3000), inductance: decades(5e-10, 3e-9) });
    const holds = async (cavity: Cavity, hasFlux: boolean) => {
      const { results, warnings, time } = await solve(
        caseOf(cavity, ...(hasFlux ? [THROUGH] : [])),
      );
      const { f, Ez_re, Ez_im } = results.probe.columns;
      f.forEach((frequency, i) => {
        const { field, power } = exact(cavity, frequency);
        assertClose(Math.hypot(Ez_re[i], Ez_im[i]), field, 2e-3 * field);
        if (hasFlux) assertClose(results.through.columns.power[i], power, 2e-3 * power);
      });
      // Q runs from 30 to 800, so the energy would take 15 to 400 ns to decay.
      assert.ok(time < 8e-9, `${time} s`);
      assert.deepEqual(warnings, []);
    };
    return fc.assert(fc.asyncProperty(cavities, fc.boolean(), holds), {
      examples: [[{ resistance: 30, inductance: 5e-10 }, false]],
      seed: SEED,
      numRuns: 1 + RUNS,
      endOnFailure: true,
      unbiased: true,
    });
  });

  it("come out the same after a checkpoint, in the ringing or at the end", async () => {
    const options = caseOf(BROAD, THROUGH);
    const { steps, results } = await solve(options);
    for (const step of [Math.floor(0.9 * steps), steps]) {
      const first = await createSimulation(options);
      await first.step(step);
      const resumed = await solve(options, first.save());
      first.dispose();
      assert.deepEqual([resumed.steps, resumed.results, resumed.warnings], [steps, results, []]);
    }
  });

  it("wait for the decay beside a monitor that cannot be continued, and for an end that is given", async () => {
    const options = caseOf(BROAD);
    const left = ({ results: { energy } }) =>
      energy.columns.energy.at(-1) / Math.max(...energy.columns.energy);
    const monitors = [...options.monitors, { type: "energy", name: "energy" }];
    assert.ok(left(await solve({ ...options, monitors })) < 2e-5);

    const { time, warnings } = await solve({ ...options, time: { end: 5e-9 } });
    assertClose(time, 5e-9, 1e-20);
    assert.match(`${warnings}`, /the spectra are cut short/);
  });
});
