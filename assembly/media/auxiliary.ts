// Auxiliary unknowns lie in a state's tail, in blocks that are laid out like an element's fields.
import { StageJob } from "../operator/stage";
import { both, mul, mulAdd } from "../pair";

/** Updates the unknown at the place `at` in the states, given its value in the input and its rate. */
@inline
export function advance(update: StageJob, at: usize, value: v128, rate: v128): void {
  const recalled = mul(both(update.recall), v128.load(update.previous + at));
  const kept = mulAdd(both(update.keep), value, recalled);
  v128.store(update.output + at, mulAdd(both(update.gain), rate, kept));
}

/** Adds to the rate of a field that the stage has already advanced. */
@inline
export function amend(update: StageJob, at: usize, rate: v128): void {
  const out = update.output + at;
  v128.store(out, mulAdd(both(update.gain), rate, v128.load(out)));
}
