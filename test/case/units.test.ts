import assert from "node:assert/strict";
import * as z from "zod/mini";
import { validate } from "../../src/case/issues.ts";
import { frequencyBand, frequencyList } from "../../src/case/ranges.ts";
import { caseSchema } from "../../src/case/schema.ts";
import {
  fieldIn,
  nonZeroVector,
  quantityIn,
  timeFormula,
  vectorIn,
} from "../../src/case/values.ts";
import { evaluator } from "../../src/physics/expression.ts";
import { assertClose } from "../support/close.ts";

const C0 = 299792458;

describe("units", () => {
  for (const [unit, text, value] of [
    ["Hz", "2.4 GHz", 2.4e9],
    ["Hz", "2.4GHZ", 2.4e9],
    ["Hz", "1e3kHz", 1e6],
    ["Hz", "550 nm", C0 / 550e-9],
    ["Hz", "1.55µm", C0 / 1.55e-6],
    ["Hz", "c0/2", C0 / 2],
    ["s", "10ns", 1e-8],
    ["s", "10 nS", 1e-8],
    ["s", "1.5e-3 μs", 1.5e-9],
    ["s", "(1 + 2) fs", 3e-15],
    ["m", "-5 mm", -5e-3],
    ["m", "62 mil", 1.5748e-3],
    ["m", "1/2 inch", 0.0127],
    ["m", "2*pi", 2 * Math.PI],
    ["m", "2 mm + 1 inch", 0.0274],
    ["m", "c0 / 2 GHz / 4", C0 / 8e9],
    ["s", "10 / 2.5 GHz", 4e-9],
    ["Hz", "c0/500 nm", 5.99584916e14],
    ["deg", "90 deg - 30°", 60],
    [undefined, "cos(180 deg)", -1],
    [undefined, "0.5 %", 0.005],
    ["ohm", "50 ohm", 50],
    ["ohm", "1.2 k\u2126", 1200],
    ["ohm", "377 Ohms/sq", 377],
    ["S/m", "5.8e7 S/m", 5.8e7],
    ["S/m", "58 MS/m", 5.8e7],
    ["S/m", "4 mS/cm", 0.4],
    ["S/m", "0.58 MS/cm", 5.8e7],
    ["V", "2 MV", 2e6],
    ["V", "2 mV", 2e-3],
    ["W", "2 MW", 2e6],
    ["m", "2 Mm", 2e6],
    ["m", "2 MM", 2e-3],
    ["s", "2 Ms", 2e6],
    ["s", "2 mS", 2e-3],
    ["s", "2 PS", 2e-12],
    ["Hz", "2 Mhz", 2e6],
    ["Hz", "2 pHz", 2e-12],
    ["V/m", "3 mV/cm", 0.3],
    ["V/m", "3 MV/cm", 3e8],
    ["A/m", "3 MA/m", 3e6],
    ["ohm", "1 MOhm", 1e6],
    ["ohm", "1 mOhm", 1e-3],
    ["F", "1.5 PF", 1.5e-12],
    ["deg", "45°", 45],
    ["deg", "pi/4 rad", 45],
    ["F", "1.5pF", 1.5e-12],
    ["H", "10 nH", 1e-8],
    ["A·m", "2 mA m", 2e-3],
  ] as const) {
    it(`reads ${text} in ${unit}`, () => assert.equal(validate(quantityIn(unit), text), value));
  }

  it("converts photon energies, wavenumbers and angular frequencies", () => {
    // CODATA: 1 eV is 2.417 989 242e14 Hz, or 8065.543 937 per centimetre.
    for (const text of [
      "1eV",
      "1000 meV",
      "1e-6 MeV",
      "8065.543937 cm^-1",
      "1.519267448e15 rad/s",
    ]) {
      assert.ok(Math.abs(validate(quantityIn("ΔHz"), text) / 2.417989242e14 - 1) < 1e-9, text);
    }
  });

  for (const [unit, text, message] of [
    ["s", "2 GHz", /"2 GHz" is a frequency\. It must be a time/],
    ["m", "2 eV", /is a photon energy\. It must be a length/],
    ["ΔHz", "50 nm", /is a length/],
    [undefined, "4 mm", /pure number/],
    ["Hz", "5 mhz", /Write mHz or MHz/],
    ["S/m", "5 MS/CM", /Write mS\/cm or MS\/cm/],
    ["Hz", "5%", /Unknown unit "%"/],
    ["Hz", "5 G", /Unknown unit "G"/],
    ["Hz", "0 nm", /finite/],
    ["Hz", "3e8/550 nm", /wrong dimensions/],
    ["Hz", "1e9 + 5 MHz", /wrong dimensions/],
    ["s", "(2 GHz)", /wrong dimensions/],
    ["Hz", "(1e9) + (5) MHz", /one of its terms/],
    ["F", "1 + 5 pF", /one of its terms/],
    ["Hz", "2,4 GHz", /write 2.4 GHz/],
  ] as const) {
    it(`refuses ${text} in ${unit}`, () =>
      assert.throws(() => validate(quantityIn(unit), text), message));
  }

  it("takes units within a signal, after a field, and decibels", () => {
    const signal = validate(timeFormula, "sin(2*pi*250 MHz*(t - 1ns))");
    assertClose(evaluator(signal)(0, 0, 0, 2e-9), 1, 1e-15);
    assert.throws(() => validate(timeFormula, "2.4 GHz"), /is a frequency/);
    const field = validate(fieldIn("V/m"), ["2 kV/m", "(1 + x) mV/m", "x < 5 mm"]);
    assert.deepEqual(
      field.map((part) => evaluator(part)(1, 0, 0, 0)),
      [2000, 0.002, 0],
    );
    const { time, pml } = validate(caseSchema, {
      mesh: { box: { cells: 1 } },
      time: { end: 1, decay: "-60 dB" },
      pml: { reflection: "-60dB" },
    });
    assertClose([time.decay, pml.reflection], [1e-6, 1e-3], 1e-18);
  });

  it("spaces wavelengths evenly, whichever way they run", () => {
    for (const [from, to] of [
      ["400 nm", "0.8 um"],
      ["800 nm", "400 nm"],
    ]) {
      const frequencies = validate(frequencyList(5), { from, to });
      assert.equal(frequencies.writtenAs, "wavelength");
      const nanometres = frequencies.map((f) => Number(((1e9 * C0) / f).toFixed(9)));
      assert.deepEqual(nanometres, [800, 700, 600, 500, 400]);
    }
    assert.deepEqual([...validate(frequencyBand, ["1 m", "2 m"])], [C0 / 2, C0]);
    assert.deepEqual(validate(frequencyList(3), { from: 1e9, to: "2 GHz" }), [1e9, 1.5e9, 2e9]);
    assert.throws(() => validate(frequencyList(3), { from: 400, to: "800 nm" }), /as in 400 nm/);
  });

  it("turns the mesh's lengths into its unit", () => {
    const schema = z.object({ mesh: z.object({ max: vectorIn("mesh") }) });
    const max = ["5 mm", 2, "1 cm"];
    assert.deepEqual(validate(schema, { mesh: { max } }).mesh.max, [0.005, 2, 0.01]);
    assert.deepEqual(validate(schema, { mesh: { max, unit: "Micron" } }).mesh.max, [5e3, 2, 1e4]);
  });
});

describe("spellings", () => {
  it("takes an axis for a direction, and yes or no", () => {
    const axes = ["x", "+Y", "-z"].map((axis) => validate(nonZeroVector, axis));
    assert.deepEqual(axes.flat(), [1, 0, 0, 0, 1, 0, 0, 0, -1]);
    assert.deepEqual(validate(z.array(z.boolean()), ["Yes", "off"]), [true, false]);
  });

  it("takes any letter case and synonyms, and leaves the caller's options alone", () => {
    const options = {
      mesh: { box: { cells: 1 }, unit: "µm" },
      boundaries: [{ type: "Open" }, { type: "PMC", surface: "Open" }, { type: "Silver-Müller" }],
      sources: [
        {
          type: "Plane_Wave",
          direction: [0, 0, 1],
          polarization: [1, 0, 0],
          signal: { type: "CW", frequency: "1 GHz" },
        },
      ],
      time: { end: "1 ns", step: "CFL" },
    };
    const before = structuredClone(options);
    const { mesh, boundaries, sources, time } = validate(caseSchema, options);
    assert.deepEqual(
      [mesh.unit, ...boundaries.map(({ type }) => type), boundaries[1].surface],
      ["um", "absorbing", "pmc", "absorbing", "Open"],
    );
    assert.deepEqual([sources[0].type, time.step, time.end], ["plane-wave", "cfl", 1e-9]);
    assert.deepEqual(options, before);
  });
});
