import { firstHalves, gatherCoefficients, secondHalves, WIDTH } from "../pack";
import { SINGLE } from "../precision";
import { Element, ELEMENT_BYTES, Face, Side, Space } from "../space";
import { penaltyOf, turnOf } from "./upwind";

/** The bytes from the flux of one face to that of the next, which leaves room for the layers of its lift. */
@inline
export function fluxStride(space: Space): usize {
  return 2 * space.componentBytes;
}

/**
 * The upwind fluxes of the packs with the slots from `first` to `last`, as [t][δ·a, δ·b] for each face.
 * `Component` is a record as large as one component, and each side's `flux` is unrolled for an order: see
 * scripts/kernels/by-order.ts.
 */
// prettier-ignore
export function faceFluxes<Component, Side0, Side1, Side2, Side3>(space: Space, state: usize, first: i32, last: i32, out: usize): void {
  const end = changetype<usize>(space.element(last));
  let own = state + space.packOf(first), record = changetype<usize>(space.element(first & -WIDTH));
  do {
    const element = changetype<Element>(record);
    faceFlux<Side0>(0, own, changetype<usize>(element.face(0)), out);
    faceFlux<Side1>(1, own, changetype<usize>(element.face(1)), out);
    faceFlux<Side2>(2, own, changetype<usize>(element.face(2)), out);
    faceFlux<Side3>(3, own, changetype<usize>(element.face(3)), out);
    out += 8 * offsetof<Component>();
    own += 3 * offsetof<Component>();
    record += <usize>WIDTH * ELEMENT_BYTES;
  } while (record < end);
}

/**
 * `face` is the `Face` of the pack's first element, A. The compiler keeps a load whose value is unused,
 * so nothing is asked of a second element B where a pack has only one.
 */
// prettier-ignore
@inline
function faceFlux<Trace>(side: i32, own: usize, face: usize, out: usize): void {
  const a = changetype<Face>(face), b = changetype<Face>(face + ELEMENT_BYTES);
  const shapeA = v128.load(face), shapeB = SINGLE ? v128.load(face, ELEMENT_BYTES) : shapeA;
  const slant = firstHalves(shapeA, shapeB), aspect = secondHalves(shapeA, shapeB);

  let weight: v128, impedance: v128;
  if (SINGLE) {
    const fluxA = a.flux.floats, fluxB = b.flux.floats;
    weight = firstHalves(fluxA, fluxB);
    impedance = secondHalves(fluxA, fluxB);
  } else {
    const flux = a.flux;
    weight = flux.weight;
    impedance = flux.impedance;
  }

  const farA = changetype<usize>(a.side), farB = SINGLE ? changetype<usize>(b.side) : 0;
  const pA = own + a.p, qA = own + a.q, pB = SINGLE ? own + b.p : 0, qB = SINGLE ? own + b.q : 0;
  const penalty = penaltyOf(weight, impedance, aspect), turn = turnOf(impedance, aspect), trace = changetype<Trace>(0);
  // Each call is compiled for its own case. Side 3 mostly meets an oblique side, so asking would not pay there.
  if (side == 3 || i32(a.side.oblique) | i32(SINGLE && b.side.oblique)) {
    const mask = gatherCoefficients(farA + offsetof<Side>("mask"), farB + offsetof<Side>("mask"));
    trace.flux(true, own, farA, pA, qA, farB, pB, qB, mask, slant, weight, penalty, turn, out);
  } else {
    trace.flux(false, own, farA, pA, qA, farB, pB, qB, slant, slant, weight, penalty, turn, out);
  }
}
