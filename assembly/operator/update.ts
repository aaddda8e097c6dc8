// The last phase of a stage: from the discrete curls to the new state.
import { add, all, flush, HALF, mul, mulAdd, ofPairs, sub, swap, WIDTH } from "../pack";
import { PAIR } from "../pair";
import { SINGLE } from "../precision";
import { Element, ELEMENT_BYTES, Space } from "../space";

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

/**
 * The output of a `StageJob`, with carry = keep + recall. A Runge-Kutta stage has carry = 1, so in this
 * form its rounded weights cannot make a constant field drift.
 */
@inline
export function updated(
  carry: v128,
  input: v128,
  recall: v128,
  previous: v128,
  change: v128,
): v128 {
  return flush(mulAdd(carry, input, mulAdd(recall, sub(previous, input), change)));
}

/** Local steps ask for the rate alone, and every other stage of a long step adds it to the input. */
const enum Form {
  rate,
  euler,
  general,
}

/**
 * Updates the slots from `first` to `last`, given their curls. `Component` is a record as large as one
 * component, which makes that stride a constant.
 */
// prettier-ignore
export function updateElements<Component>(job: StageJob, first: i32, last: i32, curl: usize, scratch: usize): void {
  const space = job.space, carry = all(job.keep + job.recall), recall = all(job.recall);
  const form = job.recall != 0 ? Form.general : job.keep == 0 ? Form.rate : job.keep == 1 ? Form.euler : Form.general;
  const gain = f64x2.splat(job.gain);
  let place = space.packOf(first), record = changetype<usize>(space.element(first & -WIDTH));
  for (let slot = first & -WIDTH; slot < last; slot += WIDTH, record += <usize>WIDTH * ELEMENT_BYTES) {
    // From Piola to covariant components: C·tᵢ = Σⱼ gᵢⱼ ĉⱼ.
    const a = changetype<Element>(record), b = changetype<Element>(record + ELEMENT_BYTES);
    const rateA = f64x2.mul(gain, a.medium.response), rateB = SINGLE ? f64x2.mul(gain, b.medium.response) : rateA;
    const g11 = scaled(rateA, rateB, a, b, offsetof<Element>("g11"));
    const g12 = scaled(rateA, rateB, a, b, offsetof<Element>("g12"));
    const g13 = scaled(rateA, rateB, a, b, offsetof<Element>("g13"));
    const g22 = scaled(rateA, rateB, a, b, offsetof<Element>("g22"));
    const g23 = scaled(rateA, rateB, a, b, offsetof<Element>("g23"));
    const g33 = scaled(rateA, rateB, a, b, offsetof<Element>("g33"));

    // Where the range ends inside a pack, the other element must keep its values.
    const isAlone = SINGLE && (slot < first || slot + 1 == last);
    const input = job.input + place, previous = job.previous + place, output = isAlone ? scratch : job.output + place;
    // Each call is compiled for its own form.
    if (form == Form.rate) updatePack<Component>(Form.rate, curl, input, previous, output, carry, recall, g11, g12, g13, g22, g23, g33);
    else if (form == Form.euler) updatePack<Component>(Form.euler, curl, input, previous, output, carry, recall, g11, g12, g13, g22, g23, g33);
    else updatePack<Component>(Form.general, curl, input, previous, output, carry, recall, g11, g12, g13, g22, g23, g33);

    if (isAlone) {
      for (let at = slot < first ? HALF : 0; at < 3 * offsetof<Component>(); at += PAIR)
        store<u64>(job.output + place + at, load<u64>(scratch + at));
    }
    curl += 3 * offsetof<Component>();
    place += 3 * offsetof<Component>();
  }
}

// prettier-ignore
@inline
function updatePack<Component>(form: Form, curl: usize, input: usize, previous: usize, output: usize, carry: v128, recall: v128, g11: v128, g12: v128, g13: v128, g22: v128, g23: v128, g33: v128): void {
  const end = curl + offsetof<Component>();
  do {
    const c1 = swap(part<Component>(curl, 0)), c2 = swap(part<Component>(curl, 1)), c3 = swap(part<Component>(curl, 2));
    const f1 = mulAdd(g13, c3, mulAdd(g12, c2, mul(g11, c1)));
    v128.store(output, inForm<Component>(form, carry, input, recall, previous, 0, f1));
    const f2 = mulAdd(g23, c3, mulAdd(g22, c2, mul(g12, c1)));
    v128.store(output, inForm<Component>(form, carry, input, recall, previous, 1, f2), offsetof<Component>());
    const f3 = mulAdd(g33, c3, mulAdd(g23, c2, mul(g13, c1)));
    v128.store(output, inForm<Component>(form, carry, input, recall, previous, 2, f3), 2 * offsetof<Component>());
    input += PAIR;
    previous += PAIR;
    output += PAIR;
    curl += PAIR;
  } while (curl < end);
}

/**
 * `updated` for component `i` of the unknowns at `input` and `previous`, less the terms that the form lacks.
 * Euler's form is not flushed: the general one soon follows, before values can sink far.
 */
// prettier-ignore
@inline
function inForm<Component>(form: Form, carry: v128, input: usize, recall: v128, previous: usize, i: i32, change: v128): v128 {
  if (form == Form.rate) return flush(change);
  if (form == Form.euler) return add(part<Component>(input, i), change);
  return updated(carry, part<Component>(input, i), recall, part<Component>(previous, i), change);
}

/** Component `i` of a coefficient. Only an offset that is written as a constant becomes part of the load. */
@inline
function part<Component>(at: usize, i: i32): v128 {
  if (i == 0) return v128.load(at);
  return i == 1 ? v128.load(at, offsetof<Component>()) : v128.load(at, 2 * offsetof<Component>());
}

/**
 * Each element's rate times an entry of its metric, rounded once. That error then differs from stage to
 * stage and averages out, where a rounded metric would shift every frequency of a regular mesh alike.
 */
@inline
function scaled(rateA: v128, rateB: v128, a: Element, b: Element, entry: usize): v128 {
  const first = f64x2.mul(rateA, v128.load64_splat(changetype<usize>(a) + entry));
  if (!SINGLE) return first;
  return ofPairs(first, f64x2.mul(rateB, v128.load64_splat(changetype<usize>(b) + entry)));
}
