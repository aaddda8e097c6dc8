import { assemble, lift } from "../generated/bernstein";
import { PAIR } from "../pair";
import { Space } from "../space";
import { faceFlux } from "./flux";

/** The scratch bytes that `discreteCurl` needs at the highest order. */
export const CURL_SCRATCH: usize = 20 * 1024;

/**
 * The discrete curls C(E) and C(H) of one element: (C, z) = (curl u, z) + ⟨n × δ, z⟩ for all z.
 * It writes the Piola components ĉᵢ as [component][α], where C = Σ ĉᵢ tᵢ / J. In these the curl and
 * the lift are the same on every element, so only the flux sees the geometry.
 */
export function discreteCurl(
  space: Space,
  state: usize,
  slot: i32,
  out: usize,
  scratch: usize,
): void {
  const own = state + <usize>slot * space.elementBytes;
  const element = space.element(slot);
  const fluxBytes = <usize>space.faceSize * 2 * PAIR;
  faceFlux(space, state, own, element.face(0), 0, scratch);
  faceFlux(space, state, own, element.face(1), 1, scratch + fluxBytes);
  faceFlux(space, state, own, element.face(2), 2, scratch + 2 * fluxBytes);
  faceFlux(space, state, own, element.face(3), 3, scratch + 3 * fluxBytes);
  const lifted = scratch + 4 * fluxBytes;
  lift(space.order, space.constants, scratch, lifted);
  assemble(space.order, space.constants, own, lifted, out);
}
