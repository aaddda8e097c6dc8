import { add, both, mul, mulAdd, PAIR, swap } from "../pair";
import { Space } from "../space";
import { CURL_SCRATCH, discreteCurl } from "./curl";
import { prefetch } from "./prefetch";

/**
 * output = keep · input + recall · previous + gain · f(input), where f is ∂u/∂τ without sources.
 * `previous` may be `input` or `output`. With suitable weights this is a Runge-Kutta stage, the
 * operator alone, or a step of the power method.
 */
@unmanaged
export class StageJob {
  space: Space;
  input: usize;
  previous: usize;
  output: usize;
  keep: f64;
  recall: f64;
  gain: f64;
}

export function stage(job: StageJob, first: i32, last: i32, scratch: usize): void {
  const block = job.space.block;
  for (let slot = first, fetched = first; slot < last; slot++) {
    if (block && slot == fetched) {
      fetched = min(slot + block, last);
      store<u32>(scratch, prefetch(job.space, job.input, job.previous, slot, fetched));
    }
    // V8 swaps in optimised code only at a call, so each element is a call.
    stageElement(job, slot, scratch);
  }
}

function stageElement(job: StageJob, slot: i32, scratch: usize): void {
  const space = job.space;
  let curl = scratch + CURL_SCRATCH;
  discreteCurl(space, job.input, slot, curl, scratch);

  // From Piola to covariant components: C·tᵢ = Σⱼ gᵢⱼ ĉⱼ.
  const element = space.element(slot);
  const rate = mul(both(job.gain), element.medium.response);
  const g11 = mul(rate, both(element.g11));
  const g12 = mul(rate, both(element.g12));
  const g13 = mul(rate, both(element.g13));
  const g22 = mul(rate, both(element.g22));
  const g23 = mul(rate, both(element.g23));
  const g33 = mul(rate, both(element.g33));
  const keep = both(job.keep);
  const recall = both(job.recall);
  const input = job.input;
  const previous = job.previous;
  const output = job.output;

  const stride = space.componentBytes;
  const end = curl + stride;
  let at = <usize>slot * space.elementBytes;
  do {
    const c1 = swap(v128.load(curl));
    const c2 = swap(v128.load(curl + stride));
    const c3 = swap(v128.load(curl + stride * 2));
    const f1 = mulAdd(g13, c3, mulAdd(g12, c2, mul(g11, c1)));
    const f2 = mulAdd(g23, c3, mulAdd(g22, c2, mul(g12, c1)));
    const f3 = mulAdd(g33, c3, mulAdd(g23, c2, mul(g13, c1)));
    update(output, keep, input, recall, previous, at, f1);
    update(output, keep, input, recall, previous, at + stride, f2);
    update(output, keep, input, recall, previous, at + stride * 2, f3);
    at += PAIR;
    curl += PAIR;
  } while (curl < end);
}


@inline
function update(
  output: usize,
  keep: v128,
  input: usize,
  recall: v128,
  previous: usize,
  at: usize,
  change: v128,
): void {
  const carried = mulAdd(keep, v128.load(input + at), mul(recall, v128.load(previous + at)));
  v128.store(output + at, add(carried, change));
}
