/** Fourier integrals over a run, by the trapezoidal rule on every `stride`-th step. */
import type { Reader, Solution, Transform } from "../../solver/solution.ts";
import type { Complex } from "./complex.ts";
import type { Continuation } from "./continuation.ts";

/** The steps that are summed: `first`, every `stride`-th after it, and `last`. */
export interface Terms {
  first: number;
  last: number;
  stride: number;
}

/** A step's weight in the trapezoidal rule, in steps. */
export function trapezoid(step: number, { first, last, stride }: Terms): number {
  const past = (step - first) % stride;
  if (step < first || step > last || (past !== 0 && step !== last)) return 0;
  return ((step === first ? 0 : past || stride) + Math.min(stride, last - step)) / 2;
}

/** ∫ value e^(−2πi f t) dt, where step n is at t = start + n · timeStep. */
export function fourierIntegral(
  value: (step: number) => number,
  frequency: number,
  terms: Terms,
  timeStep: number,
  start = 0,
): Complex {
  let [re, im] = [0, 0];
  for (let step = terms.first; step <= terms.last; step++) {
    const weight = trapezoid(step, terms) * timeStep;
    if (weight === 0) continue;
    const phase = 2 * Math.PI * frequency * (start + step * timeStep);
    const term = weight * value(step);
    re += term * Math.cos(phase);
    im -= term * Math.sin(phase);
  }
  return [re, im];
}

/** A term whose weight depends on where the run ends. It is kept, since a resumed run may end later. */
interface EndTerm {
  step: number;
  weight: number;
  values: Float64Array[];
}

/** The transforms of some readers' values, kept up as the run goes. */
export class RunningTransforms {
  readonly #inputs: { reader: Reader; transform: Transform; keep(values: Float64Array): void }[] =
    [];
  #endTerms: EndTerm[] = [];

  constructor(
    private readonly solution: Solution,
    private readonly frequencies: readonly number[],
    readonly terms: Terms,
    private readonly continuation: Continuation,
  ) {}

  get transforms(): Transform[] {
    return this.#inputs.map(({ transform }) => transform);
  }

  /** With `scales`, which make the values of each point alike in size, they are fitted for the continuation. */
  follow(reader: Reader, size: number, scales?: readonly number[]): Transform {
    const { solution, frequencies, continuation } = this;
    const transform = solution.transform(size, frequencies);
    const keep = continuation.follow({ transform, frequencies, size, scales });
    this.#inputs.push({ reader, transform, keep });
    return transform;
  }

  /** Adds the current step's term, and says whether it has one. */
  observe(): boolean {
    const { step, time, timeStep } = this.solution;
    const weight = trapezoid(step, this.terms) * timeStep;
    if (weight === 0) return false;
    const isAtEnd = this.#isAtEnd(step);
    if (isAtEnd) this.#endTerms.push({ step, weight, values: [] });
    for (const { reader, transform, keep } of this.#inputs) {
      const values = reader.read();
      if (isAtEnd) this.#endTerms.at(-1)!.values.push(values.slice());
      transform.add(values, time, weight);
      keep(values);
    }
    return true;
  }

  /** The sums, then each end term's step and weight and its values. */
  save(): Float64Array[] {
    return [
      ...this.transforms.map((transform) => transform.read().slice()),
      ...this.#endTerms.flatMap(({ step, weight, values }) => [
        Float64Array.of(step, weight),
        ...values,
      ]),
    ];
  }

  restore(state: Float64Array[]): void {
    const { transforms } = this;
    const { timeStep } = this.solution;
    transforms.forEach((transform, i) => transform.restore(state[i]));
    this.#endTerms = [];
    for (let at = transforms.length; at < state.length; at += 1 + transforms.length) {
      const [[step, savedWeight], ...values] = state.slice(at, at + 1 + transforms.length);
      const weight = trapezoid(step, this.terms) * timeStep;
      if (weight !== savedWeight) {
        transforms.forEach((sums, i) => sums.add(values[i], step * timeStep, weight - savedWeight));
      }
      if (this.#isAtEnd(step)) this.#endTerms.push({ step, weight, values });
    }
  }

  #isAtEnd(step: number): boolean {
    return step + this.terms.stride > this.terms.last;
  }
}
