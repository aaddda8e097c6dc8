import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { readOpticalConstants } from "../../src/case/text/optical-constants.ts";
import { sqrt } from "../../src/monitors/spectra/complex.ts";
import { C0 } from "../../src/physics/constants.ts";
import { fastestRate } from "../../src/physics/dispersion.ts";
import { fitMeasurement } from "../../src/physics/fit/fit.ts";
import { fromLibrary } from "../../src/physics/fit/library.ts";
import { constantLoss } from "../../src/physics/fit/loss-tangent.ts";
import { fitErrors, logSpaced } from "../../src/physics/fit/measurement.ts";
import { permittivity } from "../../src/physics/material.ts";
import { assertClose } from "../support/close.ts";
import { needsShared, SHARED } from "../support/needs.ts";

const nm = (wavelength) => (1e9 * C0) / wavelength;
const measured = (material) => ({
  range: [0, Infinity],
  permittivity: (f) => permittivity(material, f),
});

describe("the fit of poles", function () {
  this.timeout(60_000);

  it("finds the poles that made its data, and no more", () => {
    const poles = [
      { type: "drude", plasmaFrequency: 2e15, damping: 2e13 },
      { type: "lorentz", deltaEpsilon: 1.2, frequency: 6e14, damping: 8e13 },
    ];
    const fitted = fitMeasurement("", measured({ epsilon: 4, mu: 1, poles }), [3e14, 8e14]);
    const numbers = ({ epsilon, poles }) => [
      epsilon,
      ...poles.flatMap((pole) => Object.values(pole).slice(1)),
    ];
    const wanted = numbers({ epsilon: 4, poles });
    assertClose(
      numbers(fitted).map((value, i) => value / wanted[i]),
      wanted.map(() => 1),
      1e-3,
    );
  });

  it("takes a conductivity where that is enough, and no pole for a constant", () => {
    const brine = fitMeasurement("", measured({ epsilon: 70, mu: 1, conductivity: 4 }), [1e8, 1e9]);
    assertClose([brine.epsilon, brine.conductivity], [70, 4], 1e-3);
    assert.equal(brine.poles, undefined);
    const { fit, ...glass } = fitMeasurement("", measured({ epsilon: 2.25, mu: 1 }), [5e14, 5e14]);
    assert.deepEqual([glass, fit.error], [{ epsilon: 2.25, mu: 1 }, 0]);
  });

  it("stays passive and slow for data with gain and a pole far above the band", () => {
    const poles = [{ type: "lorentz", deltaEpsilon: 30, frequency: 3e10, damping: -1e9 }];
    const fitted = fitMeasurement("", measured({ epsilon: 1, mu: 1, poles }), [1e9, 2e9]);
    assert.ok(logSpaced([1e6, 1e12], 200).every((f) => permittivity(fitted, f)[1] >= 0));
    assert.ok(fitted.epsilon >= 1 && fastestRate(fitted) < 10 * 2 * Math.PI * 2e9);
  });

  it("puts no peak between the points of a table", () => {
    const wavelengths = logSpaced([400, 1600], 30);
    const rows = wavelengths.map(
      (w, i) => `${w},${0.1 + 0.03 * Math.sin(i * i)},${(w / 140) * (1 + 0.01 * Math.cos(i * i))}`,
    );
    const table = readOpticalConstants(Buffer.from(`nm,n,k\n${rows.join("\n")}`), "noisy.csv");
    const fitted = fitMeasurement("", table, table.range, { tolerance: 1e-3 });
    for (const f of logSpaced(table.range, 500))
      assertClose(sqrt(permittivity(fitted, f))[0], 0.1, 0.04);
  });

  it("follows measured gold within 3%, from the table and from the library", function () {
    needsShared(this);
    const table = readOpticalConstants(readFileSync(`${SHARED}/materials/gold.csv`), "gold.csv");
    const band = [nm(1000), nm(400)];
    const fitted = fitMeasurement("", table, band);
    assert.equal(fitted.fit.samples.length, 15);
    for (const material of [fitted, fitMeasurement("", fromLibrary("gold"), band)]) {
      const { error, lossError } = fitErrors(material, fitted.fit.samples);
      assert.ok(
        error < 0.03 && lossError < 0.04 && material.poles.length <= 5,
        `${error}, ${lossError}`,
      );
    }
  });

  for (const [tangent, band] of [
    [0.02, [1e9, 2e10]],
    [1e-4, [1e6, 1e10]],
    [0.5, [2e9, 3e9]],
  ]) {
    it(`keeps a loss tangent of ${tangent} flat over a ratio of ${band[1] / band[0]}`, () => {
      const fitted = fitMeasurement("", constantLoss(4.4, tangent, 2.4e9), band);
      assertClose(permittivity(fitted, 2.4e9)[0], 4.4, 1e-12);
      for (const f of logSpaced(band, 50)) {
        const [real, imaginary] = permittivity(fitted, f);
        assertClose(imaginary / real / tangent, 1, 0.011);
      }
      assert.ok(fitted.poles.every(({ deltaEpsilon }) => deltaEpsilon > 0));
    });
  }
});

describe("the library", () => {
  // Where the measured n or k only rises (1) or only falls (−1), between these wavelengths.
  for (const [name, part, from, to, sense] of [
    ["silver", "n", 1088, 1937, 1],
    ["gold", "n", 756, 1936, 1],
    ["copper", "k", 382, 520, 1],
    ["copper", "n", 496, 700, -1],
    ["aluminium", "n", 125, 790, 1],
    ["silicon", "k", 360, 1200, -1],
    ["silicon", "n", 380, 14_000, -1],
    ["titania", "n", 400, 2000, -1],
  ]) {
    it(`has no peak in ${name}'s ${part} from ${from} to ${to} nm, as its source has none`, () => {
      const { permittivity } = fromLibrary(name);
      let furthest = -Infinity;
      for (const wavelength of logSpaced([from, to], 500)) {
        const value = sense * Math.log(sqrt(permittivity(nm(wavelength)))["nk".indexOf(part)]);
        furthest = Math.max(furthest, value);
        assert.ok(furthest - value < 0.015, `${furthest - value} at ${wavelength} nm`);
      }
    });
  }

  // From the sources' own tables and formulas.
  const published = [
    ["gold", 659.5, 0.14, 3.697, 0.04],
    ["gold", 10_000, 12.1, 69.2, 0.4],
    ["silver", 548.6, 0.06, 3.586, 0.04],
    ["silver", 1316, 0.113, 9.56, 0.03],
    ["aluminium", 619.93, 1.366, 7.4052, 0.04],
    ["copper", 704.5, 0.21, 4.205, 0.07],
    ["silicon", 600, 3.94, 0.0199, 0.005],
    ["silicon", 1550, 3.4757, 0, 0.001],
    ["silica", 587.6, 1.4585, 0, 1e-4],
    ["silicon-nitride", 1550, 1.9963, 0, 3e-4],
    ["titania", 602.3, 2.4037, 0, 0.001],
    ["water", 589.3, 1.3333, 0, 3e-4],
  ];
  for (const [name, wavelength, n, k, tolerance] of published) {
    it(`has ${name}'s index at ${wavelength} nm`, () => {
      assertClose(sqrt(fromLibrary(name).permittivity(nm(wavelength))), [n, k], tolerance);
    });
  }
});
