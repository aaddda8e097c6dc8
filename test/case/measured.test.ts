import assert from "node:assert/strict";
import { simulate } from "../../examples/validation/study.ts";
import { parseCase } from "../../src/case/parse.ts";
import { planCase, planOnMesh } from "../../src/case/plan.ts";
import { addMaterial } from "../../src/cli/material.ts";
import { createSimulation } from "../../src/node/index.ts";
import { C0 } from "../../src/physics/constants.ts";
import { permittivity } from "../../src/physics/material.ts";
import { principalValues } from "../../src/physics/tensor.ts";
import { callCommand } from "../support/cli.ts";
import { assertClose } from "../support/close.ts";

const TABLE = "nm,n,k\n700,0.13,4.1\n800,0.15,4.9\n900,0.17,5.7\n";
const files = { readBytes: () => new TextEncoder().encode(TABLE) };

const caseOf = (material, frequencies, more = {}) => ({
  mesh: { unit: "nm", box: { max: [50, 50, 50], cells: 1 } },
  materials: [material],
  initial: { E: [1, 0, 0] },
  time: { end: 1e-15 },
  monitors: frequencies ? [{ type: "spectrum", at: [1e-8, 1e-8, 1e-8], frequencies }] : [],
  ...more,
});
const plan = (...args) => planCase(caseOf(...args), files);
const inNm = (band) => band.map((f) => (1e9 * C0) / f);

describe("a measured material", function () {
  this.timeout(60_000);

  it("is fitted over the monitors' band, or its own, or the sources'", async () => {
    const bandOf = async (...args) => (await plan(...args)).problem.materials[0].fit.band;
    assertClose(inNm(await bandOf({ file: "m.csv" }, ["720 nm", "850 nm"])), [850, 720], 1e-6);
    const fit = { band: ["750 nm", "800 nm"] };
    assertClose(inNm(await bandOf({ file: "m.csv", fit }, "900 nm")), [800, 750], 1e-6);
    const sources = [{ type: "current", density: [1, 0, 0], signal: "sin(2*pi*1e9*t)" }];
    const band = await bandOf({ epsilon: 4, lossTangent: 0.01 }, undefined, {
      sources,
      time: { end: 1e-8 },
    });
    assertClose(band, [1e8, 1.2e9], 2e7);
  });

  it("warns beyond its data, and is refused far beyond them", async () => {
    const { warnings } = await plan({ file: "dir/m.csv" }, ["800 nm", "1200 nm"]);
    assert.match(
      warnings.join(),
      /m.csv cover 700 nm to 900 nm, but the run needs 800 nm to 1.2 µm/,
    );
    const narrow = await plan({ file: "m.csv", fit: { band: ["750 nm", "800 nm"] } }, "900 nm");
    assert.match(
      narrow.warnings.join(),
      /fitted over 750 nm to 800 nm, but a monitor asks for 900 nm/,
    );
    await assert.rejects(
      plan({ library: "Cu" }, "10 GHz"),
      /materials\[0\].library: .*"conductivity"/,
    );
  });

  it("warns where its fit misses the tolerance, or a weak loss", async () => {
    const warningsOf = async (rows, fit) => {
      const readBytes = () => Buffer.from(`nm,n,k\n${rows.join("\n")}`);
      const options = caseOf({ file: "m.csv", fit }, ["400 nm", "800 nm"]);
      return (await planCase(options, { readBytes })).warnings
        .filter((w) => /m.csv/.test(w))
        .join();
    };
    // An index that rises with the wavelength needs a loss, which these data lack.
    const rising = ["400,2,0", "600,2.05,0", "800,2.08,0"];
    assert.match(
      await warningsOf(rising, { tolerance: 1e-4 }),
      /misses its tolerance of 0.01%: .* rms over 400 nm to 800 nm, and by [\d.]+% at 400 nm/,
    );
    assert.match(await warningsOf(rising), /misses its tolerance of 1%/);
    assert.equal(await warningsOf(rising, { tolerance: 0.05 }), "");
    const weak = ["400,1.5,1e-5", "600,1.5,1.5e-5", "800,1.5,2e-5"];
    assert.match(await warningsOf(weak), /misses its loss: at 800 nm it has ε″ = 0, .* have 6e-5/);
    assert.equal(await warningsOf(weak, { tolerance: 1e-4 }), "");
  });

  it("is a constant where a plane wave comes through it", async () => {
    const signal = { type: "modulated", frequency: "400 nm", bandwidth: 1e15 };
    const { problem, warnings } = await plan({ library: "water" }, ["230 nm", "1000 nm"], {
      boundaries: [{ type: "absorbing" }],
      sources: [{ type: "plane-wave", direction: [0, 0, 1], polarization: [1, 0, 0], signal }],
    });
    assert.equal(problem.materials[0].poles, undefined);
    assert.equal(problem.sources[0].incident.medium, problem.materials[0]);
    assert.match(warnings.join(), /water is taken as "epsilon: 1\.8/);
  });

  it("keeps the poles of a stored run", async () => {
    const options = caseOf({ file: "m.csv" }, "800 nm");
    const { mesh, problem } = await planCase(options, files);
    const derived = structuredClone(problem.derived);
    Object.values(derived).find((value) => value.fit).epsilon = 7;
    assert.equal(planOnMesh(options, mesh, files, derived).problem.materials[0].epsilon, 7);
  });

  it("is in the summary, and drawn over its data against wavelength", async () => {
    const simulation = await createSimulation(caseOf({ library: "silver" }, ["700 nm", "900 nm"]));
    const [fit] = simulation.summary().monitors.materials.fits;
    const { x, series } = simulation.plots().find(({ title }) => title.startsWith("silver"));
    simulation.dispose();
    assert.ok(fit.error > 0 && fit.error < 0.01);
    assertClose(permittivity({ mu: 1, ...fit }, C0 / 821.1e-9)[0], -32.8, 0.5);
    assert.deepEqual([x.unit, series.map(({ dots }) => Boolean(dots))], ["m", [false, true]]);
    assertClose([series[0].x[0], series[0].x.at(-1)], [700e-9, 900e-9], 1e-12);
  });

  const faults = [
    [{ library: "gold", epsilon: 2 }, /epsilon: "library" gives the whole permittivity/],
    [{ library: "gold", file: "m.csv" }, /file: "library" gives/],
    [{ library: "silvr" }, /Did you mean "silver"/],
    [{ epsilon: 2, at: "1 GHz" }, /at: It has no effect without "lossTangent"/],
    [{ lossTangent: 2 }, /from 0 to 1/],
    [{ library: "gold" }, /materials\[0\]: No source or monitor says/],
  ];
  for (const [material, message] of faults) {
    it(`is refused as ${JSON.stringify(material)}`, () => assert.rejects(plan(material), message));
  }
});

describe("a loss tangent", function () {
  this.timeout(60_000);

  it("keeps a tensor's axes", async () => {
    const { problem } = await plan(
      { epsilon: [9.3, 9.3, 11.5], lossTangent: 0.01, at: 1e9 },
      [1e9, 2e9],
    );
    const [material] = problem.materials;
    const ofPoles = permittivity(material, 1e9)[0] - material.epsilon;
    assertClose(
      principalValues(material.epsilonTensor).map((value) => value + ofPoles),
      [9.3, 9.3, 11.5],
      1e-9,
    );
  });

  it("gives a cavity's modes the Q of 1/tan δ, at no cost to the step", async () => {
    const run = (lossTangent, end) =>
      simulate({
        mesh: { unit: "mm", box: { max: [40, 30, 10], cells: [4, 2, 1] } },
        order: 3,
        threads: 1,
        materials: [{ epsilon: 4.4, lossTangent, at: "1 GHz" }],
        initial: { E: [0, 0, "(sin(pi*x/0.04) + sin(2*pi*x/0.04)) * sin(pi*y/0.03)"] },
        time: { end },
        monitors: [{ type: "resonances", at: [0.011, 0.013, 0.005], band: ["2 GHz", "5 GHz"] }],
      });
    const { table, summary } = await run(0.02, "4 ns");
    assertClose(table("resonances").Q, [50, 50], 1);
    assert.ok(summary.timeStep > 0.9 * (await run(0, "4 ns")).summary.timeStep);
  });
});

describe("the material command", function () {
  this.timeout(60_000);
  const material = (...args) => callCommand(addMaterial, ".", "material", ...args);

  it("lists each name with its range and source", async () => {
    assert.match((await material()).out, /^silica +210 nm to 3.71 µm +Malitson/m);
  });

  it("prints poles that a case can take", async () => {
    const { out } = await material("FR4", "--from", "1GHz", "--to", "10GHz");
    const text = `${out.slice(out.indexOf("materials:"))}mesh: { box: { cells: 1 } }\ntime: { end: 1e-9 }`;
    const [real, imaginary] = permittivity(
      (await planCase(parseCase(text), files)).problem.materials[0],
      2e9,
    );
    assertClose([real, (100 * imaginary) / real], [4.04, 2.1], 0.025);
  });

  it("suggests a name", () => assert.rejects(material("titanai"), /Did you mean "titania"/));
});
