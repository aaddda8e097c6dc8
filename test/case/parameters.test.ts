import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { validate } from "../../src/case/issues.ts";
import { parseCase } from "../../src/case/parse.ts";
import { planCase } from "../../src/case/plan.ts";
import { caseSchema } from "../../src/case/schema.ts";
import { nodeFiles } from "../../src/node/case-file.ts";
import { evaluator } from "../../src/physics/expression.ts";
import { assertClose } from "../support/close.ts";
import { needsProgram } from "../support/needs.ts";
import { scratchPaths } from "../support/results.ts";

const BASE = { mesh: { unit: "mm", box: { cells: 1 } }, time: { end: 1e-9 } };
const read = (parameters, keys) => validate(caseSchema, { ...BASE, parameters, ...keys });

/** What a text means under keys of several units. */
const AS = {
  mesh: (p, text) =>
    read(p, { mesh: { unit: "mm", box: { cells: 1, max: [text, 1, 1] } } }).mesh.box.max[0],
  metres: (p, text) => monitor(p, { type: "probe", at: [text, 0, 0] }).at[0],
  seconds: (p, text) => read(p, { time: { end: text } }).time.end,
  hertz: (p, text) =>
    monitor(p, { type: "spectrum", at: [0, 0, 0], frequencies: text }).frequencies[0],
  degrees: (p, text) =>
    monitor(p, { type: "far-field", surface: 1, frequencies: 1, theta: text }).theta[0],
  farads: (p, text) =>
    read(p, { boundaries: [{ type: "lumped", surface: 1, direction: "x", capacitance: text }] })
      .boundaries[0].capacitance,
  number: (p, text) => read(p, { materials: [{ region: 1, epsilon: text }] }).materials[0].epsilon,
};
const monitor = (parameters, spec) => read(parameters, { monitors: [spec] }).monitors[0];

describe("parameters", () => {
  const P = {
    ...{ half: "L/2", L: 12, w: "0.6 mm", inch: "1/2 inch", minus: -3, m: 2, share: "25%" },
    ...{ f0: "2.5 GHz", green: "500 nm", nu: "c0/500 nm", gap: "2 eV", T: "1/f0" },
    ...{ a: "30 deg", b: "2*a", C: "2 pF", area: "w*w", wavelength: "c0/f0", level: "-3 dB" },
  };
  const c0 = 299792458;

  for (const [key, text, expected] of [
    ["mesh", "half + 0.3", 6.3],
    ["mesh", "2*w + inch", 13.9],
    ["mesh", "L*cos(b)", 6],
    ["mesh", "sqrt(area)", 0.6],
    ["mesh", "wavelength/4", c0 / 1e7],
    ["metres", "L mm", 0.012],
    ["metres", "(L + m) mm", 0.014],
    ["metres", "L mm + w", 0.0126],
    ["metres", "m*3 m", 6],
    ["metres", "minus mm", -0.003],
    ["seconds", "20*T", 8e-9],
    ["hertz", "f0", 2.5e9],
    ["hertz", "green", c0 / 500e-9],
    ["hertz", "2*nu", c0 / 250e-9],
    ["hertz", "gap/2", 2.417989242e14],
    ["degrees", "b", 60],
    ["farads", "C", 2e-12],
    ["farads", "C/4", 0.5e-12],
    ["number", "minus^2 - minus", 12],
    ["number", "1 + share", 1.25],
    ["number", "inch/w", 12.7 / 0.6],
  ]) {
    it(`give ${text} as ${expected} for a key in ${key}`, () =>
      assertClose(AS[key](P, text), expected, 1e-9 * Math.abs(expected)));
  }

  it("stand in fields and counts, and never for a name", () => {
    const settings = read(
      { k: 3, m: 2, core: 4, E0: "2 kV/m" },
      {
        order: "k",
        initial: { E: ["E0*sin(k*x)", "m V/m", 0] },
        materials: [{ region: "core", epsilon: "core" }],
      },
    );
    const [Ex, Ey] = settings.initial.E.map((formula) => evaluator(formula)(0.5, 0, 0, 0));
    assert.deepEqual([settings.order, Ex, Ey], [3, 2000 * Math.sin(1.5), 2]);
    assert.deepEqual([settings.materials[0].region, settings.materials[0].epsilon], ["core", 4]);
  });

  it("belong to their own case", () => {
    assert.equal(AS.number({ e1: 2 }, "e1"), 2);
    assert.throws(() => AS.number(undefined, "2*e1"), /Unknown name "e1"/);
    assert.throws(() => AS.number({ e2: 2 }, "e1"), /"e1" is no parameter/);
  });

  it("refuse what has no one meaning", () => {
    const doubling = Array.from({ length: 40 }, (_, i) => [`p${i + 1}`, `p${i} + p${i}`]);
    for (const [parameters, text, message] of [
      [{ a: "b + 1", b: "2*c", c: "a" }, 1, /parameters\.a: .*itself: a → b → c → a/],
      [{ length: 1 }, "2*lenght", /max\[0\]: .*"lenght" is no parameter. Did you mean "length"/],
      [{ L: 1, w: "W" }, 1, /parameters\.w: .*"W" is no parameter/],
      [{ x: 1 }, 1, /parameters\.x: Formulas have their own meaning/],
      [{ "a b": 1 }, 1, /A name is a letter/],
      [{ a: [1] }, 1, /parameters\.a: A parameter is a number/],
      [{ a: 1, b: "a + 2 mm" }, 1, /parameters\.b: .*(unlike|one of its terms)/],
      [P, "L + w", /unlike/],
      [P, "f0", /is a frequency/],
      [P, "2L", /Multiply with \*/],
      [P, "2*level", /take a unit here/],
      [{ p0: "1 mm", ...Object.fromEntries(doubling) }, 1, /A formula may/],
    ]) {
      assert.throws(() => AS.mesh(parameters, text), { name: "InputError", message });
    }
  });

  it("are set by their names, and errors name their lines", () => {
    const text =
      "mesh: { box: { cells: 1 } }\ntime: { end: 2*T }\nparameters:\n  T: 1 ns\n  order: 1\n";
    const parse = (...settings) => validate(caseSchema, parseCase(text, "a.yaml", settings));
    assert.equal(parse("T=3 ns").time.end, 6e-9);
    assert.equal(parse("parameters.T=1").time.end, 2);
    assert.equal(parse("order=3").order, 3);
    assert.throws(() => parse("Tx=1"), /--set Tx=1: "Tx" is neither a parameter nor a key/);
    assert.throws(() => parseCase(text.replace("1 ns", "T"), "a.yaml"), /a\.yaml:4: parameters\.T/);
  });

  describe("in a Gmsh script", () => {
    const scratch = scratchPaths();
    const BOX = 'SetFactory("OpenCASCADE");\nBox(1) = {0, 0, 0, L, 1, 1};\nMesh.MeshSizeMin = 9;\n';
    before(function () {
      needsProgram(this, "gmsh");
    });

    async function lengthWith(head) {
      const folder = scratch();
      fs.mkdirSync(folder);
      fs.writeFileSync(join(folder, "sizes.geo"), "L = 1;\n");
      fs.writeFileSync(join(folder, "a.geo"), `${head}\n${BOX}`);
      const mesh = { file: join(folder, "a.geo"), unit: "cm" };
      const parameters = { L: "25 mm", Point: -2, f0: "1 GHz" };
      return (await planCase({ ...BASE, mesh, parameters }, nodeFiles)).mesh.bounds.max[0];
    }

    it("replace its constants, with lengths in the mesh's unit", async () => {
      assert.equal(await lengthWith("DefineConstant[ L = 1 ];"), 2.5);
      assert.equal(await lengthWith("// L = 3;\nh = 2; L = 1.5;"), 2.5);
    });

    it("are never overridden in silence", () =>
      assert.rejects(
        lengthWith('Include "sizes.geo";'),
        /sets L itself.*DefineConstant\[ L = 1 \]/,
      ));
  });
});
