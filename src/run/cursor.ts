import { excitationCount } from "../physics/ports.ts";
import type { EndedExcitation } from "../solver/checkpoint.ts";
import type { Progress } from "../solver/progress.ts";
import type { Solution } from "../solver/solution.ts";

/**
 * Where a run stands on its mesh. There is an excitation for each port that it drives, or else just
 * one, and each starts from t = 0. A checkpoint is a cursor and a state.
 */
export class Cursor {
  earlier: readonly EndedExcitation[] = [];
  /** Why a monitor has ended the excitation under way, if one has. */
  stopped?: string;
  /** By the clock, of the steps on this mesh. A resumed run goes on counting. */
  seconds = 0;
  /** The steps that this process has taken on this mesh, and their seconds by the clock. */
  readonly #pace = { steps: 0, seconds: 0 };

  constructor(private readonly solution: Solution) {}

  /** How many steps have been taken, in all excitations. */
  get step(): number {
    return this.earlier.reduce((sum, { steps }) => sum + steps, this.solution.step);
  }

  /** Which one is under way, from 0. */
  get excitation(): number {
    return this.earlier.length;
  }

  get excitations(): number {
    return excitationCount(this.solution.problem);
  }

  /** Of the excitation under way. Between steps this holds for the last one only. */
  get hasEnded(): boolean {
    return this.stopped !== undefined || this.solution.step >= this.solution.steps;
  }

  countStep(seconds: number): void {
    this.#pace.steps++;
    this.#pace.seconds += seconds;
    this.seconds += seconds;
  }

  endExcitation(): void {
    this.earlier = [...this.earlier, { steps: this.solution.step, stopped: this.stopped }];
    this.stopped = undefined;
  }

  /** `share` is how much of this excitation a monitor estimates to be done, or 0. */
  progress(share: number): Progress {
    const { step, excitation, excitations, hasEnded, solution } = this;
    const length = this.#expectedSteps(share);
    const left = hasEnded ? 0 : (excitations - excitation) * length - solution.step;
    return {
      step,
      steps: step + left,
      pass: excitation,
      passes: excitations,
      time: solution.time,
      fraction: hasEnded ? 1 : (excitation + solution.step / length) / excitations,
      secondsLeft: (left * this.#pace.seconds) / Math.max(this.#pace.steps, 1),
    };
  }

  /** Of one excitation: by a monitor's estimate, by the one before, or to the end. */
  #expectedSteps(share: number): number {
    const { step, steps } = this.solution;
    if (share > 0 && step > 0) return Math.min(steps, Math.max(step + 1, Math.ceil(step / share)));
    const before = this.earlier.at(-1)?.steps ?? 0;
    return before > step ? before : steps;
  }
}
