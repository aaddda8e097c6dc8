import assert from "node:assert/strict";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { launch } from "../../src/run/launch.ts";
import { planCase } from "../../src/case/plan.ts";
import { nodeFiles } from "../../src/node/case-file.ts";
import { nodePlatform } from "../../src/node/platform.ts";
import { until } from "../support/until.ts";

const HOSTS = {
  "an isolated page": { ...nodePlatform, mayBlock: false },
  "a plain page": { ...nodePlatform, mayBlock: false, sharesMemory: false },
};

const POLE = { type: "lorentz", deltaEpsilon: 1, frequency: 3e8, damping: 1e7 };

const CASE = {
  mesh: { box: { cells: 2, pml: 1 } },
  materials: [{ region: "background", conductivity: 1e-3, poles: [POLE] }],
  order: 1,
  boundaries: [{ type: "absorbing" }],
  sources: [
    { type: "plane-wave", direction: [0, 0, 1], polarization: [1, 0, 0], signal: "sin(1e9*t)" },
    { type: "current", density: ["0", "x*t*1e7", "0"], signal: (t) => Math.sin(2e9 * t) },
  ],
  time: { end: 4e-9 },
  monitors: [{ type: "energy" }],
};

async function simulate(platform, more = {}) {
  return launch(await planCase({ ...CASE, ...more }, nodeFiles), platform);
}

const stateOf = (simulation) => simulation.solution.saveState();

describe("the runtime of a host that may not block", () => {
  let expected;
  before(async () => {
    expected = await simulate(nodePlatform);
    await expected.run();
  });

  for (const [name, platform] of Object.entries(HOSTS)) {
    it(`gives Node's bits in ${name}, also after going back to a checkpoint`, async () => {
      const simulation = await simulate(platform, { threads: 2 });
      await simulation.step(5);
      const saved = simulation.save();
      await simulation.step(4);
      simulation.restore(saved);
      await simulation.run();
      assert.deepEqual(stateOf(simulation), stateOf(expected));
      assert.deepEqual(simulation.files()["energy.csv"], expected.files()["energy.csv"]);
      simulation.dispose();
    });

    it(`shows the fields of a whole step while the next is under way in ${name}`, async () => {
      const simulation = await simulate(platform);
      const [{ x: times, y: energies }] = expected.plots()[0].series;
      await simulation.step(6);
      const running = simulation.run();
      assert.equal(simulation.energy(), energies[times.indexOf(simulation.time)]);
      await running;
      assert.deepEqual(stateOf(simulation), stateOf(expected));
      simulation.dispose();
    });

    it(`reports a worker that dies in ${name}`, async () => {
      const threads = [];
      const spawn = (...given) => threads[threads.push(platform.spawn(...given)) - 1];
      const simulation = await simulate({ ...platform, spawn }, { time: { end: 1 } });
      const running = simulation.run();
      threads[0].stop();
      await assert.rejects(running, { name: "RunError", message: /worker thread stopped/ });
      simulation.dispose();
    });
  }
});

describe("dispose", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");

  for (const [name, platform] of Object.entries({ Node: nodePlatform, ...HOSTS })) {
    it(`frees the memory in ${name}, though the simulation and its probes are kept`, async () => {
      const probed = { type: "probe", at: [0.4, 0.4, 0.4], postprocess: true };
      const flux = { type: "flux", surface: "zmax", frequencies: 1e8 };
      const simulation = await simulate(platform, {
        mesh: { box: { cells: 2 } },
        materials: [],
        threads: 2,
        monitors: [probed, flux],
      });
      const probe = simulation.probe([0.5, 0.4, 0.3], { postprocess: true });
      await simulation.step(2);
      const values = probe.read();
      const { memory } = simulation.solution.live.stepper.space.runtime;
      const watched = [new WeakRef(memory.wasm), new WeakRef(memory.wasm.buffer)];
      simulation.dispose();
      // The threads let go of it as they end.
      await until(() => {
        collect();
        return watched.every((reference) => reference.deref() === undefined);
      });
      assert.equal(values.length, 12);
      assert.throws(() => probe.read(), /disposed/);
    });
  }

  it("lets a new probe have the memory of the last", async () => {
    const simulation = await simulate(nodePlatform);
    const { memory } = simulation.solution.live.stepper.space.runtime;
    const tops = [0, 1].map(() => {
      simulation.probe(new Float64Array(3000).fill(0.4)).dispose();
      return memory.top;
    });
    assert.equal(tops[1], tops[0]);
    simulation.dispose();
  });
});
