import { both, mul, mulAdd, PAIR, swap } from "../pair";
import { Space } from "../space";
import { CURL_SCRATCH, discreteCurl } from "./curl";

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
  // V8 swaps in optimised code only at a call, so each element is a call.
  for (let slot = first; slot < last; slot++) stageElement(job, slot, scratch);
}

function stageElement(job: StageJob, slot: i32, scratch: usize): void {
  const space = job.space;
  let curl = scratch + CURL_SCRATCH;
  discreteCurl(space, job.input, slot, curl, scratch);

  // From Piola to covariant components: C·tᵢ = Σⱼ gᵢⱼ ĉⱼ.
  const element = space.element(slot);
  const rate = mul(both(job.gain), element.medium.response);
  const g11 = mul(rate, both(element.g11)),
    g12 = mul(rate, both(element.g12)),
    g13 = mul(rate, both(element.g13));
  const g22 = mul(rate, both(element.g22)),
    g23 = mul(rate, both(element.g23)),
    g33 = mul(rate, both(element.g33));
  const keep = both(job.keep),
    recall = both(job.recall);
  const input = job.input,
    previous = job.previous,
    output = job.output;

  const second = space.componentBytes,
    third = second * 2,
    end = curl + second;
  let at = <usize>slot * space.elementBytes;
  do {
    const c1 = swap(v128.load(curl)),
      c2 = swap(v128.load(curl + second)),
      c3 = swap(v128.load(curl + third));
    const f1 = mulAdd(g13, c3, mulAdd(g12, c2, mul(g11, c1)));
    v128.store(
      output + at,
      mulAdd(keep, v128.load(input + at), mulAdd(recall, v128.load(previous + at), f1)),
    );
    const f2 = mulAdd(g23, c3, mulAdd(g22, c2, mul(g12, c1)));
    v128.store(
      output + at + second,
      mulAdd(
        keep,
        v128.load(input + at + second),
        mulAdd(recall, v128.load(previous + at + second), f2),
      ),
    );
    const f3 = mulAdd(g33, c3, mulAdd(g23, c2, mul(g13, c1)));
    v128.store(
      output + at + third,
      mulAdd(
        keep,
        v128.load(input + at + third),
        mulAdd(recall, v128.load(previous + at + third), f3),
      ),
    );
    at += PAIR;
    curl += PAIR;
  } while (curl < end);
}
