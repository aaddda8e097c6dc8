import assert from "node:assert/strict";
import { evaluator } from "../../src/physics/expression.ts";
import {
  gaussian,
  gaussianWidth,
  modulated,
  rampedSine,
  tabulated,
  topFrequency,
} from "../../src/physics/signals.ts";
import { assertClose } from "../support/close.ts";

const inTime = (signal) => (time) => evaluator(signal)(0, 0, 0, time);
const samples = (signal, end) =>
  Float64Array.from({ length: 4000 }, (_, i) => signal((i * end) / 4000));

/** |∫ s(t) exp(−2πift) dt| over [0, end]. */
function spectrum(signal, frequency, end) {
  const part = (wave) =>
    samples((t) => signal(t) * wave(2 * Math.PI * frequency * t), end).reduce((a, b) => a + b);
  return (Math.hypot(part(Math.cos), part(Math.sin)) * end) / 4000;
}

describe("signals", () => {
  it("has a Gaussian that starts from nothing and is 20 dB down at its bandwidth", () => {
    const width = gaussianWidth(2e9);
    const pulse = inTime(gaussian(width));
    assertClose([0, 4 * width, 5 * width].map(pulse), [0, Math.exp(-1), 1], 1e-10);
    assertClose(spectrum(pulse, 2e9, 10 * width) / spectrum(pulse, 0, 10 * width), 0.1, 1e-9);
  });

  it("has a modulated pulse with no mean, centred on its frequency", () => {
    const pulse = inTime(modulated(5, gaussianWidth(1)));
    const [mean, below, peak, above] = [0, 4, 5, 6].map((f) => spectrum(pulse, f, 5));
    assertClose([mean / peak, below / peak, above / peak], [0, 0.1, 0.1], 1e-8);
  });

  it("has a sine that rises over its first periods", () => {
    assertClose([-1, 0, 1, 3].map(inTime(rampedSine(1, 2, Math.PI / 2))), [0, 0, 0.5, 1], 1e-12);
  });

  it("interpolates a table and holds its ends", () => {
    assertClose([0, 1.5, 3, 9].map(inTime(tabulated([1, 2, 4], [2, 4, 0]))), [2, 3, 2, 0], 0);
  });

  it("finds the top of a band", () => {
    const top = (signal, end) => topFrequency(samples(signal, end), end / 4000);
    for (const frequency of [0.7, 3, 500]) {
      assertClose(top((t) => Math.sin(2 * Math.PI * frequency * t + 1), 1) / frequency, 1, 1e-4);
    }
    // The fourth root of the ratio of the sixth and second moments of exp(−ω² width²/2).
    assertClose((2 * Math.PI * top(inTime(gaussian(1)), 40)) / 15 ** 0.25, 1, 0.02);
    assert.equal(
      top(() => 2, 1),
      0,
    );
    assert.equal(
      top(() => 0, 1),
      0,
    );
  });
});
