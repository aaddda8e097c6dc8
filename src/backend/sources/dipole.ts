import { dot, subtract } from "../../base/vector.ts";
import { massMatrix, vandermonde } from "../../element/bernstein.ts";
import { solve, transpose } from "../../element/matrix.ts";
import { elementVolume } from "../../mesh/geometry.ts";
import { Z0 } from "../../physics/constants.ts";
import type { Dipole } from "../../physics/sources.ts";
import type { Clock } from "../formula/clock.ts";
import type { Term } from "../operator/stage.ts";
import type { Space } from "../space.ts";
import { forcing } from "./current.ts";

/** The term −J, with δ(x − at) projected on each host's polynomials: M⁻¹ B(at) / volume. */
export function dipoleTerm(space: Space, clock: Clock, { moment, hosts, signal }: Dipole): Term {
  const { mesh, metresPerUnit } = space.domain;
  const mass = massMatrix(space.order);
  const held = hosts
    .filter(({ element }) => space.holds(element))
    .sort((a, b) => space.slotOf[a.element] - space.slotOf[b.element]);
  const shapes = held.flatMap(({ element, barycentric, share }) => {
    const lambda = [0, 1, 2, 3].map((i) => barycentric[space.corners[4 * element + i]]);
    const delta = solve(mass, transpose(vandermonde(space.order, [lambda]))).flat();
    const factor = (-Z0 * share) / (elementVolume(mesh, element) * metresPerUnit ** 2);
    return [1, 2, 3].flatMap((i) => {
      const along = dot(moment, subtract(space.vertex(element, i), space.vertex(element, 0)));
      return delta.flatMap((coefficient) => [factor * along * coefficient, 0]);
    });
  });
  const slots = Uint32Array.from(held, ({ element }) => space.slotOf[element]);
  return forcing(space, clock, slots, space.runtime.arena.doubles(shapes), signal);
}
