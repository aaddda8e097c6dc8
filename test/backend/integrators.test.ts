import assert from "node:assert/strict";
import { adamsWeights, rateTimes, stepAt } from "../../src/backend/integrators/adams-schedule.ts";
import { LSRK134, LSRK234, LSRK254, LSRK354 } from "../../src/backend/integrators/coefficients.ts";
import {
  factoredScheme,
  LSRK54,
  rungeKuttaStages,
} from "../../src/backend/integrators/runge-kutta.ts";
import { SCHEMES } from "../../src/backend/integrators/schemes.ts";
import { gauge } from "../../src/backend/operator/spectral-radius.ts";
import { assertClose } from "../support/close.ts";

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const sum = (weights, values) =>
  [0, 1].map((part) => weights.reduce((total, w, i) => total + w * values[i][part], 0));
const wave = (phase) => [Math.cos(phase), Math.sin(phase)];
const gap = (a, b) => Math.hypot(...sum([1, -1], [a, b]));

/** u₁ from u₀ = 1 for u′ = z u + g(t), with a step of 1. */
function rungeKuttaStep(scheme, z, g = () => [0, 0]) {
  const states = [[1, 0]];
  for (const stage of rungeKuttaStages(scheme, 0, 1, 1)) {
    const { input, previous, output, keep, recall, gain, instant } = stage;
    const source = instant.weights ? sum(instant.weights, instant.fractions.map(g)) : g(instant);
    const terms = [states[input], states[previous], times(z, states[input]), source];
    states[output] = sum([keep, recall, gain, gain], terms);
  }
  return states[1];
}

/** The factor by which each of many even Adams steps multiplies the leading solution of u′ = z u. */
function adamsFactor(z, steps = 2000) {
  const weights = adamsWeights(rateTimes(0, 100), 1);
  let values = weights.map((_, age) => [Number(age === 0), 0]);
  for (let step = 0; step < steps; step++) {
    const next = sum([1, 1], [values[0], times(z, sum(weights, values))]);
    const inverse = [next[0], -next[1]].map((part) => part / Math.hypot(...next) ** 2);
    if (step === steps - 1) return next;
    values = [next, ...values.slice(0, -1)].map((value) => times(value, inverse));
  }
}

/** Points on the boundary of the left half of a region that is 2% larger. */
function boundary(region, points) {
  return Array.from({ length: points }, (_, i) => {
    const [cos, sin] = wave((Math.PI * (i + 1)) / points);
    const [x, y] = [region.centre + region.width * cos, region.height * sin];
    assertClose(gauge(region, x, y), 1, 1e-12);
    return [1.02 * Math.min(x, 0), 1.02 * y];
  });
}

const RUNGE_KUTTA = {
  lsrk54: LSRK54,
  lsrk134: factoredScheme(LSRK134),
  lsrk234: factoredScheme(LSRK234),
  lsrk254: factoredScheme(LSRK254),
  lsrk354: factoredScheme(LSRK354),
};

describe("the Runge-Kutta schemes", () => {
  for (const [name, scheme] of Object.entries(RUNGE_KUTTA)) {
    const { region, error } = SCHEMES[name];

    it(`${name} is stable around its region`, () => {
      for (const z of boundary(region, 400))
        assert.ok(Math.hypot(...rungeKuttaStep(scheme, z)) <= 1 + 1e-13, `at ${z}`);
    });

    it(`${name} has its order and its error constant`, () => {
      for (const y of [0.15, 0.3, 0.6]) {
        const measured = gap(rungeKuttaStep(scheme, [0, y]), wave(y)) / y ** 5;
        assertClose(measured / error, 1, 0.05);
      }
    });
  }

  it("lsrk54 has its published limits", () => {
    const growth = (z) => Math.hypot(...rungeKuttaStep(LSRK54, z));
    assert.ok(growth([-4.64, 0]) < 1 && growth([-4.67, 0]) > 1);
    assert.ok(growth([0, 3.33]) < 1 && growth([0, 3.35]) > 1);
  });

  it("the long ones keep their order where a source drives a stiff mode", () => {
    // u = exp(iωt) solves u′ = z u + (iω − z) exp(iωt). Sources at the stages' times would err by ω².
    for (const name of ["lsrk134", "lsrk234", "lsrk254", "lsrk354"]) {
      const errorAt = (omega) => {
        const g = (t) => times([15, omega], wave(omega * t));
        return gap(rungeKuttaStep(RUNGE_KUTTA[name], [-15, 0], g), wave(omega));
      };
      assert.ok(errorAt(0.4) < 1e-5 && errorAt(0.4) / errorAt(0.2) > 30, name);
    }
  });
});

describe("the Adams-Bashforth scheme", () => {
  const { region, stages, error } = SCHEMES.multirate;

  it("is stable around its region", () => {
    for (const z of boundary(region, 60).filter(([x]) => x === 0)) {
      const growth = Math.hypot(...adamsFactor(z.map((part) => part / stages)));
      assert.ok(growth <= 1 + 1e-9, `${growth} at ${z}`);
    }
    // The boundary locus: the z for which a root is exp(iθ).
    const weights = adamsWeights(rateTimes(0, 100), 1);
    for (let angle = 0.05; angle < Math.PI; angle += 0.01) {
      const [re, im] = sum(
        weights,
        weights.map((_, age) => wave(-age * angle)),
      );
      const z = times([Math.cos(angle) - 1, Math.sin(angle)], [re, -im]);
      const [x, y] = z.map((part) => (part * stages) / (re * re + im * im));
      assert.ok(x >= 0 || gauge(region, x, y) >= 1.02, `at ${x}, ${y}`);
    }
  });

  it("has its error constant", () => {
    const y = 0.02;
    assertClose(gap(adamsFactor([0, y]), wave(y)) / y / (stages * y) ** 4 / error, 1, 0.05);
  });

  it("integrates a cubic over each step and half step, from the fourth step of the start on", () => {
    for (let [time, step] = [0, 0]; time < 140; time += stepAt(3, time), step++) {
      const at = rateTimes(3, time);
      assert.equal(at.length, Math.min(8, step + 1));
      for (const end of step < 3 ? [] : [0.5, 1]) {
        const weights = adamsWeights(at, end);
        const integral = at.reduce((total, t, i) => total + weights[i] * (1 + t) ** 3, 0);
        assertClose(integral, ((1 + end) ** 4 - 1) / 4, 1e-10);
      }
    }
  });
});
