import assert from "node:assert/strict";
import { PortResponse } from "../../src/monitors/ports/response.ts";
import { continuedSpectra, fitRinging, futureProduct } from "../../src/monitors/ports/ringing.ts";
import { asymmetry, powerGain } from "../../src/monitors/ports/scattering-matrix.ts";
import { abs, exp, minus, over, plus, scaled, times } from "../../src/monitors/spectra/complex.ts";
import { MU0 } from "../../src/physics/constants.ts";
import { matchedLoad } from "../../src/physics/ports/matched-load.ts";
import { skinNetworks } from "../../src/physics/skin-effect.ts";
import { assertClose } from "../support/close.ts";

describe("the matched load of a mode", () => {
  const admittance = ({ rate, current, voltage }, f) => {
    const u = [0, -rate / (2 * Math.PI * f)];
    const at = (terms) => terms.reduceRight((sum, term) => plus(times(sum, u), [term, 0]), [0, 0]);
    return over(at(current), at(voltage));
  };

  for (const family of ["TE", "TM"]) {
    it(`absorbs ${family} over its band, and is passive at all frequencies`, () => {
      const load = matchedLoad(family, 1e9, 100, [1.1e9, 2e9]);
      for (let f = 1.1e9; f <= 2e9; f += 1e7) {
        const exact = [Math.sqrt(1 - (1e9 / f) ** 2) ** (family === "TE" ? 1 : -1) / 100, 0];
        const Y = admittance(load, f);
        assert.ok(abs(over(minus(Y, exact), plus(Y, exact))) < 3e-4);
      }
      for (let f = 1e7; f < 1e11; f *= 1.002) assert.ok(admittance(load, f)[0] > -1e-14);
    });
  }

  it("is declined for a band that reaches the cut-off", () => {
    for (const low of [0.9e9, 1e9, 1.0001e9])
      assert.equal(matchedLoad("TE", 1e9, 100, [low, 2e9]), undefined);
  });
});

describe("a metal's surface impedance", () => {
  it("follows √f over three decades", () => {
    const [network] = skinNetworks({ conductivity: 5.8e7, mu: 1, band: [1e7, 1e10] }, false, 1e13);
    for (let f = 1e7; f <= 1e10; f *= 1.1) {
      const s = [0, 2 * Math.PI * f];
      const Z = network.sections.reduce(
        (sum, { resistance, rate }) => plus(sum, scaled(over(s, plus(s, [rate, 0])), resistance)),
        [network.resistance, 0],
      );
      const R = Math.sqrt((Math.PI * f * MU0) / 5.8e7);
      for (const part of Z) assertClose(part, R, 2e-3 * R);
    }
  });
});

describe("the continuation of ringing", () => {
  it("sums the future of close resonances from a short record", () => {
    const signal = (n) =>
      Math.exp(-1e-3 * n) * Math.cos(n) +
      0.3 * Math.exp(-4e-4 * n) * Math.sin(1.02 * n) +
      0.99 ** n;
    const record = Array.from({ length: 60 }, (_, n) => signal(n));
    const ringing = fitRinging([record], [record], 1e-10);
    let [sum, squares] = [[0, 0], 0];
    for (let n = 0; n < 6e4; n++) {
      sum = plus(sum, scaled(exp([0, -1.02 * n]), signal(n)));
      if (n >= record.length) squares += signal(n) ** 2;
    }
    const whole = continuedSpectra([record], ringing, Float64Array.from(exp([0, -1.02])));
    assert.ok(abs(minus([...whole], sum)) < 1e-6 * abs(sum));
    assertClose(futureProduct(ringing, 0, 0), squares, 1e-6 * squares);
  });
});

describe("the checks of a scattering matrix", () => {
  const twoPort = (S11, S21, S12, S22, second = [50, 0]) => ({
    impedances: [[50, 0], second],
    columns: new Map([
      [0, [S11, S21]],
      [1, [S12, S22]],
    ]),
  });

  it("find a gain that no single column shows", () => {
    assertClose(powerGain(twoPort([0.6, 0], [0, 0.8], [0, 0.8], [0.6, 0])), 1, 1e-12);
    assertClose(powerGain(twoPort([0.6, 0], [0.8, 0], [0.8, 0], [0.6, 0])), 1.96, 1e-12);
  });

  it("leave out a mode below its cut-off, which carries no power", () => {
    assertClose(powerGain(twoPort([0, 1], [2, 0], [2, 0], [3, 0], [0, 50])), 1, 1e-12);
  });

  it("measure how far S is from its transpose", () => {
    assertClose(asymmetry(twoPort([0, 0], [0.5, 0], [0.5, 0.1], [0, 0])), 0.1, 1e-12);
  });
});

describe("the end of an excitation", () => {
  /** How many of these changes the checks find before it has settled, with a tolerance of 0.02. */
  const checksFor = (changes, weighsChecks = true) => {
    const pulse = { carrier: 0, width: 1, delay: 4, weighsChecks };
    const setting = { signals: 2, turns: Float64Array.of(1, 0), interval: 1, crossing: 1 };
    const response = new PortResponse({ ...setting, pulse, tolerance: 0.02 }, 0, false);
    let checks = 0;
    Object.assign(response, { changeOf: () => changes[checks++] ?? 0 });
    while (!response.isSettled) response.observe(new Float64Array(2), () => 0);
    return checks;
  };

  it("needs one check far under the tolerance, two that converge, or three that stay level", () => {
    const runs = [[0.001], [0.015, 0.005], [0.015, 0.019, 0.015], [0.015, 0.019, 0.05, 0.001]];
    assert.deepEqual(
      runs.map((changes) => checksFor(changes)),
      [1, 2, 3, 4],
    );
  });

  it("needs any two in a run from an earlier release", () =>
    assert.deepEqual([checksFor([0.001, 0.001], false), checksFor([0.015, 0.019], false)], [2, 2]));
});
