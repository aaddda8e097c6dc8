import assert from "node:assert/strict";
import { mediaBytes } from "../../src/backend/media/media.ts";
import { Operator } from "../../src/backend/operator/operator.ts";
import { Runtime } from "../../src/backend/runtime/runtime.ts";
import { Space } from "../../src/backend/space.ts";
import { Stepper } from "../../src/backend/stepper.ts";
import { planCase } from "../../src/case/plan.ts";
import { nodeFiles } from "../../src/node/case-file.ts";
import { nodePlatform } from "../../src/node/platform.ts";
import { C0, MU0 } from "../../src/physics/constants.ts";
import { assertClose } from "../support/close.ts";
import { advance, scramble, solverFor } from "../support/problems.ts";
import { seeded } from "../support/random.ts";

const problemOf = async (options) => (await planCase(options, nodeFiles)).problem;
const solve = async (options, threads = 1) => solverFor(await problemOf(options), threads);

const drude = { type: "drude", plasmaFrequency: 2e8, damping: 3e7 };
const lorentz = { type: "lorentz", deltaEpsilon: 3, frequency: 2e8, damping: 1e7 };
const debye = { type: "debye", deltaEpsilon: 5, relaxationTime: 1e-9 };

/** A dispersive substrate that runs into the PML, with copper on it. */
const everything = {
  mesh: {
    box: {
      cells: 2,
      pml: { cells: 1, sides: ["xmax", "ymax", "zmin"] },
      shapes: [
        { type: "box", name: "ground", min: [-9, -9, -9], max: [9, 9, 0.5] },
        { type: "box", name: "metal", min: [0, 0, 0.5], max: [0.5, 0.5, 1] },
      ],
    },
  },
  materials: [
    { region: "ground", epsilon: 2, mu: 3, conductivity: 1e-3, poles: [drude, lorentz, debye] },
    { region: "metal", conductivity: 5.8e7 },
  ],
  time: { end: 1e-7 },
};

describe("media", () => {
  it("give the same bits with threads, and after a restart from either state", async () => {
    const [one, two, resumed] = await Promise.all([1, 2, 1].map((n) => solve(everything, n)));
    for (const solver of [one, two]) scramble(solver);
    resumed.restoreState(advance(one, 3).saveState(), 3);
    const [first, ...others] = [advance(one, 4), advance(two, 7), advance(resumed, 4)];
    // The fields, the PML, two materials, and the singular functions at the metal's edges.
    assert.equal(first.saveState().length, 5);
    for (const other of others) {
      assert.deepEqual(other.saveState(), first.saveState());
      assert.equal(other.energy(), first.energy());
    }
    two.dispose();
  });

  it("are part of A·u, and of the estimate of memory", async () => {
    const problem = await problemOf({ ...everything, materials: everything.materials.slice(0, 1) });
    const runtime = await Runtime.create(nodePlatform);
    const space = new Space(runtime, problem);
    const operator = new Operator(space, []);
    const tail = space.stateBytes - space.zeros - space.elementBytes;
    assertClose(mediaBytes(problem) / (2 * tail), 1.03, 0.03);

    const step = 1e-17;
    const stepper = new Stepper(operator, step);
    const start = stepper.save().map((part) => part.map(seeded(2)));
    stepper.restore(start, 0);
    const [input, output] = operator.states;
    const read = () => runtime.memory.doubles(output, space.stateBytes / 8).slice();
    const gain = (step * C0) / space.length;
    const euler = { input, previous: input, output, keep: 1, recall: 0, gain };
    runtime.run(operator.tasks(euler, runtime.arena));
    const predicted = read();
    stepper.advance();
    // The state changes by about 1e-7, and Euler's rule errs by the square of that.
    assertClose(read(), predicted, 1e-11);
  });

  it("keep the energy that lossless poles take from the field and give back", async () => {
    const solver = await solve({
      mesh: { box: { cells: 1 } },
      order: 1,
      materials: [
        { epsilon: 2, mu: 5, poles: [drude, lorentz].map((p) => ({ ...p, damping: 0 })) },
      ],
      boundaries: [{ type: "periodic" }],
      initial: { E: [1, 2, 3] },
      time: { end: 2e-8, step: 2e-11 },
    });
    const [start, probe] = [solver.energy(), solver.probe(solver.locate([0.3, 0.4, 0.5]))];
    let lowest = 1;
    while (solver.step < solver.steps) {
      advance(solver, 10);
      lowest = Math.min(lowest, probe.read()[0]);
      assertClose(solver.energy() / start, 1, 1e-6);
    }
    assert.ok(lowest < -0.8);
  });

  const hard = {
    "a fast Drude pole": { materials: [{ poles: [{ type: "drude", plasmaFrequency: 1e11 }] }] },
    "a fast Lorentz pole": { materials: [{ poles: [{ ...lorentz, frequency: 1e11 }] }] },
    "a fast Debye pole": { materials: [{ poles: [{ ...debye, relaxationTime: 1e-13 }] }] },
    "poles as fast as waves": {
      materials: [{ poles: [{ ...drude, plasmaFrequency: 1.5e9, damping: 2e9 }, debye] }],
    },
    "a fair conductor": { materials: [{ conductivity: 0.07 }] },
    "copper and poles in a layer": everything,
    "a strong layer": { ...everything, pml: { reflection: 1e-30 } },
  };
  for (const [name, options] of Object.entries(hard)) {
    it(`stay stable from noise with ${name}`, async () => {
      for (const step of ["auto", "cfl"]) {
        const time = { end: 1, step };
        const solver = await solve({ mesh: { box: { cells: 2 } }, order: 1, ...options, time });
        scramble(solver);
        const settled = advance(solver, 200).energy();
        // Noise in a PML's own unknowns passes to the fields for a while.
        assert.ok(advance(solver, 200).energy() < (options.mesh ? 3 : 1.001) * settled, step);
      }
    });
  }

  it("do not amplify the backward plasmons of a film that runs into the layer", async () => {
    const shapes = [{ type: "box", name: "film", min: [0, 0, 50], max: [100, 50, 100] }];
    const pml = { cells: 3, sides: ["xmax"] };
    const solver = await solve({
      mesh: { unit: "nm", box: { max: [100, 50, 150], cells: [2, 1, 3], pml, shapes } },
      materials: [{ region: "film", poles: [{ type: "drude", plasmaFrequency: 2e15 }] }],
      boundaries: [{ surface: ["ymin", "ymax"], type: "pmc" }],
      initial: { E: [0, 0, "exp(-(x/4e-8)^2 - (z/4e-8 - 1)^2)"] },
      time: { end: 3e-14 },
    });
    const midway = advance(solver, solver.steps >> 1).energy();
    assert.ok(advance(solver).energy() < midway);
  });

  it("are stopped when a pole is too fast for the step", async () => {
    const solver = await solve({
      mesh: { box: { cells: 2 } },
      materials: [{ poles: [{ type: "drude", plasmaFrequency: 2e10 }] }],
      sources: [{ type: "current", density: [0, 0, 1], signal: "sin(1e9*t)" }],
      time: { end: 1e-8, step: 4e-11 },
    });
    assert.match(solver.warnings[0], /may be unstable/);
    assert.throws(() => advance(solver), /blew up.*too long/);
  });

  it("let an initial field vanish in copper without radiating", async () => {
    const solver = await solve({
      mesh: { box: { cells: 2 } },
      materials: [{ conductivity: 5.8e7 }],
      initial: { cavityMode: { indices: [1, 1, 0] } },
      time: { end: 1e-8 },
    });
    const values = advance(solver).sample(solver.locate([0.3, 0.4, 0.5]));
    assertClose(values.subarray(0, 6), Array(6).fill(0), 1e-10);
  });

  // Both fillings have Ez = e(t) sin πx sin πy, with ∫e = exp(−at) sin(ωt) / ω.
  const k = Math.SQRT2 * Math.PI * C0;
  const fillings = {
    conductor: [{ conductivity: 2e8 / (MU0 * C0 ** 2) }, 1e8, Math.sqrt(k ** 2 - 1e16)],
    plasma: [{ poles: [{ ...drude, damping: 0 }] }, 0, Math.hypot(k, 4e8 * Math.PI)],
  };
  for (const [name, [material, a, omega]] of Object.entries(fillings)) {
    it(`leave the postprocessed curl its extra order in a ${name}`, async () => {
      const e = `exp(-${a}*t) * (cos(${omega}*t) - ${a / omega}*sin(${omega}*t))`;
      const h = `${Math.PI / (MU0 * omega)} * exp(-${a}*t) * sin(${omega}*t)`;
      const exact = {
        E: [0, 0, `${e} * sin(pi*x) * sin(pi*y)`],
        H: [`-${h} * sin(pi*x) * cos(pi*y)`, `${h} * cos(pi*x) * sin(pi*y)`, 0],
      };
      const errors = [];
      for (const cells of [4, 8]) {
        const mesh = { box: { max: [1, 1, 1 / cells], cells: [cells, cells, 1] } };
        const options = { mesh, materials: [material], initial: exact, exact, time: { end: 6e-9 } };
        errors.push(advance(await solve(options)).errors());
      }
      // The finer mesh has half the volume.
      const order = (pick) => Math.log2(pick(errors[0]) / pick(errors[1])) - 0.5;
      for (const curl of ["curlE", "curlH"]) {
        assert.ok(order((error) => error.postprocessed[curl]) > 2.7, curl);
        assert.ok(errors[1].postprocessed[curl] < errors[1][curl] / 2, curl);
      }
    });
  }
});
