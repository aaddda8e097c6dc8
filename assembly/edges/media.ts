// Singular functions in conductors, dispersive materials and the PML, and at dipoles.
//
// Those media's own terms act on w, which therefore stands in for u in the stage's input until
// `restoreEdges` puts u back. The rest of the field, Σ aᵢ (gᵢ − Pᵢ), obeys the same equations in its aᵢ.
// It lies across the edge, so a PML scales it by 1 + t·G t / s′ alone.
import { pairAt } from "../linear/address";
import { advance } from "../media/auxiliary";
import { PolePair } from "../media/dispersion";
import { loadPack, loadPair, narrow, storePack, storePair } from "../pack";
import { add, along, both, laneSum, mul, mulAdd, mulSub, PAIR, sub, swap, VALUE } from "../pair";
import { bernsteinBasis } from "../sampling/point";
import { Space } from "../space";
import { EdgeJob } from "./correction";
import {
  EdgeElement,
  edgeElementAt,
  gramRow,
  loadEntry,
  project,
  TABLE_ENTRY,
  tableBytes,
} from "./element";
import { regularPoint } from "./measure";
import { gradient } from "./potential";

export function edgeMedia(job: EdgeJob, first: i32, last: i32, scratch: usize): void {
  for (let item = first; item < last; item++) {
    const element = edgeElementAt(job.elements, item);
    addCurrents(job, element, scratch);
    showProjection(job.update.space, element, job.update.input, scratch);
  }
}

export function restoreEdges(job: EdgeJob, first: i32, last: i32, _scratch: usize): void {
  const space = job.update.space;
  for (let item = first; item < last; item++) {
    const element = edgeElementAt(job.elements, item);
    const fields = job.update.input + space.placeOf(element.slot);
    for (let at: usize = 0; at < space.elementBytes; at += PAIR)
      storePack(fields + at, 0, v128.load(element.saved + at));
  }
}

// prettier-ignore
function addCurrents(job: EdgeJob, element: EdgeElement, currents: usize): void {
  const count = element.count, pairs = element.polePairs, region = element.region;
  const unknowns = job.update.input + element.unknowns, rates = pairAt(currents, count);
  const isAbsorbed = element.absorption != 0;
  for (let i = 0; i < count; i++) {
    let field = loadPair(job.update.input + element.potential(i).amplitude), current = both(0);
    if (isAbsorbed) {
      const stretch = loadPair(pairAt(unknowns, (1 + pairs) * count + i));
      current = mulSub(both(element.shift), stretch, mul(both(element.absorption), field));
      v128.store(pairAt(rates, pairs * count + i), narrow(current));
      field = add(field, stretch);
    }
    const e = f64x2.extract_lane(field, 0);
    let conducted = changetype<usize>(region) ? region.loss * e : 0;
    for (let p = 0; p < pairs; p++) {
      const pair = changetype<PolePair>(region.pairs + <usize>p * offsetof<PolePair>());
      const q = loadPair(pairAt(unknowns, (1 + p) * count + i));
      const driven = mulAdd(pair.drive, both(e), mul(pair.exchange, swap(q)));
      v128.store(pairAt(rates, p * count + i), narrow(mulSub(pair.decay, q, driven)));
      conducted -= laneSum(mul(pair.feedback, q));
    }
    v128.store(pairAt(currents, i), add(current, f64x2(conducted, 0)));
  }
  advance(job.update, pairAt(element.unknowns, count), 0, rates, <usize>((pairs + i32(isAbsorbed)) * count) * PAIR);
  for (let i = 0; i < count; i++)
    v128.store(pairAt(element.moments, i), add(v128.load(pairAt(element.moments, i)), gramRow(element, i, currents)));
}

function showProjection(space: Space, element: EdgeElement, state: usize, w: usize): void {
  const fields = state + space.placeOf(element.slot);
  project(space, element, state, space.fieldsOf(state, element.slot, w), w);
  for (let at: usize = 0; at < space.elementBytes; at += PAIR) {
    v128.store(element.saved + at, loadPack(fields + at, 0));
    storePair(fields + at, v128.load(w + at));
  }
}

/** A dipole in an `EdgeElement`. Its own term drives the polynomials. */
@unmanaged
export class EdgeDipoleJob {
  space: Space;
  element: EdgeElement;
  /** Four barycentric coordinates, the current's three components along the ∇λᵢ, and one factor, all f64. */
  lambda: usize;
  current: usize;
  amplitude: usize;
}

/** Adds J · (gᵢ − Pᵢ) at the dipole to the moments of E. It has one item. */
// prettier-ignore
export function driveEdges(job: EdgeDipoleJob, _first: i32, _last: i32, value: usize): void {
  const space = job.space, element = job.element, basis = value + 2 * VALUE;
  const amplitude = f64x2(load<f64>(job.amplitude), 0);
  bernsteinBasis(space.indices, space.order, job.lambda, basis);
  for (let i = 0; i < element.count; i++) {
    gradient(element.potential(i), regularPoint(element.potential(i), job.lambda, value + VALUE), value);
    let entry = element.projections + <usize>i * tableBytes(space);
    for (let c = value; c < value + VALUE; c += PAIR) {
      for (let at: usize = 0; at < space.componentBytes; at += PAIR, entry += TABLE_ENTRY)
        v128.store(c, sub(v128.load(c), mul(v128.load(basis + at), loadEntry(entry))));
    }
    const moment = pairAt(element.moments, i);
    v128.store(moment, mulAdd(amplitude, along(job.current, value), v128.load(moment)));
  }
}
