// The singular functions' part in what is read of a state.
import { pairAt } from "../linear/address";
import { elementEnergy, EnergyJob } from "../operator/energy";
import { loadPair, storePair, widened } from "../pack";
import { both, laneSum, mulAdd, PAIR, VALUE } from "../pair";
import { Space } from "../space";
import { EdgeElement, edgeElementAt, edgeElementOf, gramRow, project } from "./element";
import { gradient, isSingularAt, Potential } from "./potential";

/** On the edge itself the field is infinite. It is read this share of the way to the element's centroid. */
const RETREAT = 0.1;

/** The point at `lambda`, or a copy at `spare` that has been moved off the edge. */
export function regularPoint(psi: Potential, lambda: usize, spare: usize): usize {
  if (!isSingularAt(psi, lambda)) return lambda;
  for (let at: usize = 0; at < 32; at += PAIR)
    v128.store(spare + at, mulAdd(both(1 - RETREAT), v128.load(lambda + at), both(RETREAT / 4)));
  return spare;
}

/** Adds Σ aᵢ gᵢ at a point of a slot to the three covariant components at `value`. */
// prettier-ignore
export function addSingularField(space: Space, state: usize, slot: i32, lambda: usize, value: usize, scratch: usize): void {
  const element = edgeElementOf(space, slot);
  if (!changetype<usize>(element)) return;
  for (let i = 0; i < element.count; i++) {
    const psi = element.potential(i), a = loadPair(state + psi.amplitude);
    gradient(psi, regularPoint(psi, lambda, scratch + VALUE), scratch);
    for (let at: usize = 0; at < VALUE; at += PAIR)
      v128.store(value + at, mulAdd(a, v128.load(scratch + at), v128.load(value + at)));
  }
}

/** The address of the projection w of a slot's whole field, as pairs of doubles. It may be a copy at `spare`. */
export function projectedFields(space: Space, state: usize, slot: i32, spare: usize): usize {
  const element = edgeElementOf(space, slot),
    u = space.fieldsOf(state, slot, spare);
  if (!changetype<usize>(element)) return u;
  project(space, element, state, u, spare);
  return spare;
}


@unmanaged
export class EdgeEnergyJob {
  /** Its `energies` receive an f64 for each item. */
  measure: EnergyJob;
  /** The address of an `EdgeElement` for each item. */
  elements: usize;
}

/** What each element holds beyond the energy of u and of its poles' polynomials. It may be negative. */
// prettier-ignore
export function edgeEnergy(job: EdgeEnergyJob, first: i32, last: i32, scratch: usize): void {
  const measure = job.measure, space = measure.space;
  for (let item = first; item < last; item++) {
    const element = edgeElementAt(job.elements, item), slot = element.slot;
    const polynomial = elementEnergy(measure, slot, measure.state + space.placeOf(slot), false, scratch);
    let energy = wholeEnergy(measure, slot, scratch) - polynomial;
    // Both lanes of a pair of poles are electric, and the second counts with μ in place of ε.
    const response = space.element(slot).medium.response;
    const ratio = -f64x2.extract_lane(response, 0) / f64x2.extract_lane(response, 1);
    for (let p = 1; p <= element.polePairs; p++) {
      const poles = widened(pairAt(measure.state + element.unknowns, p * element.count), <usize>element.count * PAIR, scratch);
      const electric = pairAt(scratch, element.count);
      for (let lane = 0; lane < 2; lane++) {
        for (let i = 0; i < element.count; i++) v128.store(pairAt(electric, i), f64x2(load<f64>(pairAt(poles, i) + 8 * lane), 0));
        energy += (lane ? ratio : 1) * laneSum(gramSquare(element, electric)) / 2;
      }
    }
    store<f64>(measure.energies + <usize>item * 8, energy);
  }
}

/** ½ ∫ ε|E|² + μ|H|² of a slot's whole field. */
// prettier-ignore
export function wholeEnergy(job: EnergyJob, slot: i32, scratch: usize): f64 {
  const space = job.space, element = edgeElementOf(space, slot), bytes = space.elementBytes;
  if (!changetype<usize>(element)) return elementEnergy(job, slot, job.state + space.placeOf(slot), false, scratch);
  const w = projectedFields(space, job.state, slot, scratch);
  for (let at: usize = 0; at < bytes; at += PAIR) storePair(w + at, v128.load(w + at));
  return elementEnergy(job, slot, w, false, w + bytes) + laneSum(remainder(space, job.state, slot, scratch)) / 2;
}

/** ∫ ε|E − w_E|² and ∫ μ|H − w_H|² of a slot's whole field. */
export function remainder(space: Space, state: usize, slot: i32, scratch: usize): v128 {
  const element = edgeElementOf(space, slot);
  if (!changetype<usize>(element)) return both(0);
  for (let i = 0; i < element.count; i++)
    v128.store(pairAt(scratch, i), loadPair(state + element.potential(i).amplitude));
  return gramSquare(element, scratch);
}

function gramSquare(element: EdgeElement, values: usize): v128 {
  let sum = both(0);
  for (let i = 0; i < element.count; i++)
    sum = mulAdd(v128.load(pairAt(values, i)), gramRow(element, i, values), sum);
  return sum;
}
