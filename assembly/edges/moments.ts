import { add, gather, mulAdd, widen } from "../pack";
import { both, PAIR, swap } from "../pair";
import { SINGLE } from "../precision";
import { Space } from "../space";
import { edgeElementOf, SPAN, tableBytes } from "./element";

/** The moments ∫ curl H · Pᵢ and −∫ curl E · Pᵢ of some slots, from the discrete curls of a stage. */
// prettier-ignore
export function takeMoments(space: Space, first: i32, last: i32, curls: usize): void {
  const stride = tableBytes(space), bytes = space.elementBytes;
  // A span may reach one coefficient past its element. That meets a table's zero, but must be finite.
  if (SINGLE) v128.store(curls + space.packOf(last - 1) - space.packOf(first) + bytes, both(0));
  for (let slot = first; slot < last; slot++) {
    const element = edgeElementOf(space, slot);
    if (!changetype<usize>(element)) continue;
    const curl = curls + space.placeOf(slot) - space.packOf(first), end = curl + bytes;
    let test = element.tests, moment = element.moments;
    for (let left = element.count; left > 0; left -= 3, test += 3 * stride, moment += 3 * PAIR) {
      if (left == 1) take(1, curl, end, test, stride, moment);
      else if (left == 2) take(2, curl, end, test, stride, moment);
      else take(3, curl, end, test, stride, moment);
    }
  }
}

/** One pass over the curls for `count` functions. Each call is compiled for its own count. */
// prettier-ignore
@inline
function take(count: i32, curl: usize, end: usize, test: usize, stride: usize, moment: usize): void {
  let a = both(0), b = a, c = a;
  do {
    const value = gather(curl, curl + PAIR);
    a = mulAdd(v128.load(test), value, a);
    if (count > 1) b = mulAdd(v128.load(test + stride), value, b);
    if (count > 2) c = mulAdd(v128.load(test + 2 * stride), value, c);
    test += PAIR;
  } while ((curl += SPAN) < end);
  v128.store(moment, momentOf(a));
  if (count > 1) v128.store(moment, momentOf(b), PAIR);
  if (count > 2) v128.store(moment, momentOf(c), 2 * PAIR);
}

/** The tests have H's lane first, as the curls that drive it do. */
@inline
function momentOf(sum: v128): v128 {
  return swap(widen(SINGLE ? add(sum, swap(sum)) : sum));
}
