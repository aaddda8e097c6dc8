import { assemble, layers } from "../generated/bernstein";
import { PAIR } from "../pair";
import { Space } from "../space";
import { faceFlux } from "./flux";

/** The scratch bytes that `discreteCurls` needs for each element. */
@inline
export function curlScratch(space: Space): usize {
  return space.componentBytes * 8;
}

/**
 * The discrete curls C(E) and C(H) of `count` elements: (C, z) = (curl u, z) + ⟨n × δ, z⟩ for all z.
 * It writes the Piola components ĉᵢ as [element][component][α], where C = Σ ĉᵢ tᵢ / J. In these the
 * curl and the lift are the same on every element, so only the flux sees the geometry.
 */
export function discreteCurls(
  space: Space,
  state: usize,
  first: i32,
  count: i32,
  out: usize,
  scratch: usize,
): void {
  fluxes(space, state, first, count, scratch);
  layers(space.order, space.constants, 4 * count, scratch);
  const own = state + <usize>first * space.elementBytes;
  assemble(space.order, space.constants, count, own, scratch, out);
}

/** Each face has an r, as in scripts/kernels/bernstein.ts. This writes its outer layer, which is last. */
function fluxes(space: Space, state: usize, first: i32, count: i32, r: usize): void {
  const bytes = space.componentBytes * 2;
  let out = r + bytes - <usize>space.faceSize * 2 * PAIR;
  for (let slot = first; slot < first + count; slot++, out += 4 * bytes) {
    const own = state + <usize>slot * space.elementBytes;
    const element = space.element(slot);
    faceFlux(space, state, own, element.face(0), 0, out);
    faceFlux(space, state, own, element.face(1), 1, out + bytes);
    faceFlux(space, state, own, element.face(2), 2, out + 2 * bytes);
    faceFlux(space, state, own, element.face(3), 3, out + 3 * bytes);
  }
}
