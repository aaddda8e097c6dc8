import { pairAt } from "../linear/address";
import { add, gather, mulAdd, widen } from "../pack";
import { both, PAIR, swap } from "../pair";
import { SINGLE } from "../precision";
import { Space } from "../space";
import { EdgeElement, edgeElementOf, tableBytes } from "./element";

/** The moments ∫ curl H · Pᵢ and −∫ curl E · Pᵢ of some slots, from the discrete curls of a stage. */
// prettier-ignore
export function takeMoments(space: Space, first: i32, last: i32, curls: usize, scratch: usize): void {
  for (let slot = first; slot < last; slot++) {
    const element = edgeElementOf(space, slot);
    if (changetype<usize>(element)) momentsOf(space, element, curls + space.placeOf(slot) - space.packOf(first), scratch);
  }
}

// prettier-ignore
function momentsOf(space: Space, element: EdgeElement, curl: usize, scratch: usize): void {
  const bytes = tableBytes(space), last = space.elementBytes - PAIR;
  if (SINGLE) {
    for (let at: usize = 0; at < bytes; at += PAIR)
      v128.store(scratch + at, gather(curl + at * 2, curl + min(at * 2 + PAIR, last)));
    curl = scratch;
  }
  // The tests have H's lane first, as the curls that drive it do. Two sums hide the latency of each.
  for (let i = 0, test = element.tests; i < element.count; i++, test += bytes) {
    let even = both(0), odd = even, at: usize = 0;
    for (; at + PAIR < bytes; at += 2 * PAIR) {
      even = mulAdd(v128.load(test + at), v128.load(curl + at), even);
      odd = mulAdd(v128.load(test + at, PAIR), v128.load(curl + at, PAIR), odd);
    }
    if (at < bytes) even = mulAdd(v128.load(test + at), v128.load(curl + at), even);
    const sum = add(even, odd);
    v128.store(pairAt(element.moments, i), swap(widen(SINGLE ? add(sum, swap(sum)) : sum)));
  }
}
