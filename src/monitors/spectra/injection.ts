/**
 * What the time steps take of a signal. Each scheme samples it at its own times, so a jump, a corner
 * or a spike comes in as that scheme's quadrature of it, and not as it is written.
 */
import { stepAt } from "../../backend/integrators/adams-schedule.ts";
import { rungeKuttaStages } from "../../backend/integrators/runge-kutta.ts";
import { type Scheme, SCHEMES, type SchemeName } from "../../backend/integrators/schemes.ts";
import { dot, normalize, scale } from "../../base/vector.ts";
import { faceCorners, outwardNormal } from "../../mesh/geometry.ts";
import type { Interval } from "../../physics/intervals.ts";
import { Condition, inlets, type Problem } from "../../physics/problem.ts";
import {
  delayAt,
  delayGradient,
  type PlaneWave,
  planeWaveOf,
  type Source,
} from "../../physics/sources.ts";
import type { Solution } from "../../solver/solution.ts";
import { planOf } from "../../solver/stepping/plan.ts";
import { type Complex, exp, over, plus, scaled, times } from "./complex.ts";

/** A level of local steps that is finer than this takes a signal all but exactly. */
const MOST_PARTS = 64;

/** The faces of an oblique wave sample it at all times within a step, of which so many are tried. */
const OFFSETS = 4;

type InTime = (time: number) => number;

/** When a step samples a signal. */
interface Rule {
  /** Of the step. */
  fractions: readonly number[];
  /** Of the samples, in the step's share of the transform at θ = ωΔt. */
  weights(theta: number): Complex[];
  /** That of the first step, if it differs. */
  opening?: Rule;
}

/** How one part of a source samples its signal. */
export interface Sampling extends Rule {
  /** In seconds, as is `delay`, by which that part lags the signal. */
  timeStep: number;
  delay: number;
}

/** One for a source whose parts all sample alike, and else some that span the rest. */
export function samplingsOf(solution: Solution, source: Source): Sampling[] {
  const { problem, timeStep, stepping } = solution;
  const [earliest, latest] = entryDelays(problem, source);
  const { tableau }: Scheme = SCHEMES[stepping.scheme as SchemeName] ?? SCHEMES.lsrk54;
  const rules = tableau
    ? [{ parts: 1, rule: rungeKuttaRule(tableau) }]
    : levelSteps(solution, source).map((parts) => ({ parts, rule: adamsRule(parts) }));
  return rules.flatMap(({ parts, rule }) => {
    const spread = Math.min(latest - earliest, timeStep / parts);
    const length = spread > 1e-6 * timeStep ? OFFSETS : 1;
    return Array.from({ length }, (_, i) => ({
      ...rule,
      timeStep,
      delay: earliest + (i / OFFSETS) * spread,
    }));
  });
}

/** As a monitor samples a field. */
export function atEndOfStep({ timeStep, delay }: Sampling): Sampling {
  return { timeStep, delay, fractions: [1], weights: (theta) => [exp([0, -theta])] };
}

/** The mean that each step injects. */
export function stepMeans(signal: InTime, sampling: Sampling): (step: number) => number {
  const [opening, usual] = [sampling.opening ?? sampling, sampling].map((rule) => {
    const weights = rule.weights(0);
    return (step: number): number =>
      rule.fractions.reduce(
        (sum, at, i) =>
          sum + weights[i][0] * signal((step + at) * sampling.timeStep - sampling.delay),
        0,
      );
  });
  return (step) => (step === 0 ? opening : usual)(step);
}

/** ∫ signal e^(−2πi f t) dt, as the steps from `first` up to `last` inject it. */
export function injectedSpectrum(
  signal: InTime,
  sampling: Sampling,
  frequencies: readonly number[],
  [first, last]: Interval,
): Complex[] {
  const { timeStep, delay, opening } = sampling;
  const over = (rule: Rule, from: number, to: number): Complex[] => {
    const sums = rule.fractions.map((at) => {
      const value = (i: number): number => signal((from + i + at) * timeStep - delay);
      return fourierSums(value, to - from, frequencies, from * timeStep - delay, timeStep);
    });
    return frequencies.map((f, k) => {
      const weights = rule.weights(2 * Math.PI * f * timeStep);
      return weights.map((weight, i) => times(weight, sums[i][k])).reduce(plus);
    });
  };
  if (!opening || first !== 0) return over(sampling, first, last);
  const rest = over(sampling, 1, last);
  return over(opening, 0, 1).map((value, k) => plus(value, rest[k]));
}

/** Σ value(i) e^(−2πi f t) · spacing at t = start + i · spacing, for i below `count`, by Horner's rule. */
function fourierSums(
  value: (i: number) => number,
  count: number,
  frequencies: readonly number[],
  start: number,
  spacing: number,
): Complex[] {
  const angles = Float64Array.from(frequencies, (f) => -2 * Math.PI * f * spacing);
  const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
  const [re, im] = [angles.map(() => 0), angles.map(() => 0)];
  for (let i = count - 1; i >= 0; i--) {
    const term = value(i) * spacing;
    for (let k = 0; k < re.length; k++) {
      const real = re[k] * cos[k] - im[k] * sin[k] + term;
      im[k] = re[k] * sin[k] + im[k] * cos[k];
      re[k] = real;
    }
  }
  return frequencies.map((f, k) => times([re[k], im[k]], exp([0, -2 * Math.PI * f * start])));
}

/** The least and the greatest time by which a source's signal lags where it comes into the mesh. */
function entryDelays(problem: Problem, source: Source): Interval {
  const wave = planeWaveOf(source);
  if (!wave) return [0, 0];
  const { mesh, metresPerUnit } = problem;
  let [earliest, latest] = [Infinity, -Infinity];
  for (const face of wave.faces ?? inlets(problem)) {
    if (isExit(problem, wave, face)) continue;
    for (const corner of faceCorners(mesh, face)) {
      const delay = delayAt(wave, scale(corner, metresPerUnit));
      [earliest, latest] = [Math.min(earliest, delay), Math.max(latest, delay)];
    }
  }
  return earliest <= latest ? [earliest, latest] : [0, 0];
}

/** Whether a wave leaves straight through an absorbing face, which then injects nothing. */
export function isExit({ mesh, conditions }: Problem, wave: PlaneWave, face: number): boolean {
  const cosine = dot(outwardNormal(mesh, face), normalize(delayGradient(wave)));
  return conditions[face] === Condition.absorbing && cosine > 1 - 1e-9;
}

/** A sample's weight is what it adds in one step to a mode of the same frequency, u′ = iωu + signal. */
function rungeKuttaRule(tableau: NonNullable<Scheme["tableau"]>): Rule {
  const stages = rungeKuttaStages(tableau, 0, 1, 1);
  const fractions = tableau.samples ?? stages.map(({ instant }) => instant as number);
  const response = (sample: number, theta: number): Complex => {
    let [u, previous]: Complex[] = [
      [0, 0],
      [0, 0],
    ];
    stages.forEach(({ keep, recall, gain, instant }, stage) => {
      const forcing =
        typeof instant === "number" ? Number(stage === sample) : instant.weights[sample];
      const next = plus(times(u, [keep, gain * theta]), scaled(previous, recall));
      [u, previous] = [plus(next, [gain * forcing, 0]), u];
    });
    return u;
  };
  return {
    fractions,
    weights: (theta) =>
      normalised(
        fractions,
        fractions.map((_, i) => response(i, theta)),
        theta,
      ),
  };
}

/** Adams-Bashforth takes a source at each of its `parts` of a step. They are shorter at the start. */
function adamsRule(parts: number): Rule {
  const level = Math.log2(MOST_PARTS / parts);
  const starts = [0];
  while (starts.at(-1)! < MOST_PARTS) starts.push(starts.at(-1)! + stepAt(level, starts.at(-1)!));
  return {
    ...trapezoidal(Array.from({ length: parts + 1 }, (_, i) => i / parts)),
    opening: trapezoidal(starts.map((time) => time / MOST_PARTS)),
  };
}

function trapezoidal(fractions: number[]): Rule {
  const widths = fractions.map(
    (at, i) => ((fractions[i + 1] ?? at) - (fractions[i - 1] ?? at)) / 2,
  );
  return {
    fractions,
    weights: (theta) => fractions.map((at, i) => scaled(exp([0, -theta * at]), widths[i])),
  };
}

/** So that the wave e^(iωt) itself counts in full. */
function normalised(fractions: readonly number[], weights: Complex[], theta: number): Complex[] {
  const total = weights
    .map((weight, i) => times(weight, exp([0, theta * fractions[i]])))
    .reduce(plus);
  return weights.map((weight) => over(weight, total));
}

/** How many steps each level that the source acts in takes in one of the run's. */
function levelSteps({ problem, timeStep, stepping }: Solution, source: Source): number[] {
  const { current, incident } = source;
  const faces = incident && [...(incident.faces ?? inlets(problem))];
  const elements = current?.elements ?? faces?.map((face) => face >> 2);
  const levelOf = planOf(problem)?.levels;
  const levels =
    levelOf && elements
      ? Array.from(elements, (element) => levelOf[element])
      : stepping.levels.keys();
  const parts = [...new Set(levels)].map((level) =>
    Math.round(timeStep / stepping.levels[level].timeStep),
  );
  return [...new Set(parts.map((count) => Math.min(count, MOST_PARTS)))];
}
