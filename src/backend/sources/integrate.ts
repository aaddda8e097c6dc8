/**
 * The L² projection of a current's density, in the elements whose nodes do not represent it: where it
 * jumps, be it only on a face, or is thinner than the element.
 */
import { cross, dot, scale, subtract, type Vec3 } from "../../base/vector.ts";
import { type Barycentric, massMatrix } from "../../element/bernstein.ts";
import { inverse } from "../../element/matrix.ts";
import { factorial, multiIndices } from "../../element/multi-index.ts";
import { symmetricRule } from "../../element/symmetric-quadrature.ts";
import { combination, curvedIndex } from "../../mesh/element-map.ts";
import { Z0 } from "../../physics/constants.ts";
import type { VectorField } from "../../physics/field.ts";
import { Profile, sizeOf } from "../../physics/profile.ts";
import { roughnessOf } from "../../physics/roughness.ts";
import { degreeOf, jumpsInSpace } from "../../physics/separate.ts";
import type { Space } from "../space.ts";
import { bisected, clippedToBox, type Tetrahedron, type Vertex } from "./clip.ts";

/** An element is integrated if its roughness is over this. */
const LEAST_ROUGHNESS = 0.02;

/**
 * Errors of the nodes' polynomial, as shares of a smooth density's peak. If it is `resolved` in all elements,
 * they all keep that polynomial: it is continuous, and jumps between elements cost the postprocessing its order.
 * Up to `mild`, an element needs no cutting.
 */
const SMOOTH = { resolved: 0.05, mild: 0.3 };

/** An element is cut into up to `total` pieces over the number of elements, within these limits. */
const PIECES = { total: 1e5, least: 12, most: 96 };

/** A curved element is taken as 2 to this power of straight ones. */
const CURVED_BISECTIONS = 6;

/** A part of an element with no edge over this share of the element's gets a rule of degree 3. */
const SMALL = 0.3;

const CORNERS = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => Number(i === j)));

/** Overwrites those elements' `shapes`, which are laid out as `interpolate` leaves them. */
export function integrateWhereRough(
  space: Space,
  density: VectorField,
  elements: Uint32Array | undefined,
  shapes: number,
): void {
  // Nodes represent such polynomials exactly.
  if (density.every((component) => degreeOf(component) <= space.order)) return;
  const profile = new Profile(density);
  // Every rank takes the same scale and the same effort, from all of the elements.
  const all = elements ?? [...space.domain.materialOf.keys()];
  const pieces = Math.min(PIECES.most, Math.max(PIECES.least, PIECES.total / all.length));
  const roughnessAt = roughnessOf(space.domain, profile, all, true);
  const isSmooth = profile.hasBounds && !density.some(jumpsInSpace);
  const exceeds = (share: number): ((element: number) => number) =>
    isSmooth ? roughnessOf(space.domain, profile, all, true, share) : () => Infinity;
  if (!all.some(exceeds(SMOOTH.resolved))) return;
  const needsCutting = exceeds(SMOOTH.mild);
  const project = projector(space, profile);
  space.slotsOf(elements).forEach((slot, item) => {
    const element = space.elementAt[slot];
    if (roughnessAt(element) <= LEAST_ROUGHNESS) return;
    const shape = project(element, needsCutting(element) ? pieces : 1);
    space.runtime.memory.f64.set(shape, (shapes + item * space.elementBytes) / 8);
  });
}

/** Gives −J in an element of up to `most` pieces, as Bernstein coefficients of its covariant components: M⁻¹ ∫ B J·tᵢ. */
function projector(space: Space, profile: Profile): (element: number, most: number) => number[] {
  const { order, size, domain } = space;
  const alphas = multiIndices(order);
  const factors = alphas.map((alpha) => factorial(order) / factorial(...alpha));
  const inverseMass = inverse(massMatrix(order));
  const rules = [symmetricRule(1), symmetricRule(Math.max(order, 2))];
  const powers = CORNERS.map(() => new Float64Array(order + 1).fill(1));
  return (element, most) => {
    const map = space.mapOf(element);
    const vertexAt = (lambda: Vec3): Vertex => ({
      lambda,
      point: scale(map(barycentric(lambda)).point, domain.metresPerUnit),
    });
    const isCurved = curvedIndex(domain.mesh, element) >= 0;
    let parts = [CORNERS.map(([, a, b, c]) => vertexAt([a, b, c]))];
    for (let i = 0; isCurved && i < CURVED_BISECTIONS; i++)
      parts = parts.flatMap((part) => bisected(part, vertexAt));

    const edges = map(CORNERS[0]).tangents;
    const moments = edges.map(() => new Float64Array(size));
    const addPart = (part: Tetrahedron): void => {
      const [lambdas, points] = [part.map(({ lambda }) => lambda), part.map(({ point }) => point)];
      const [a, b, c] = lambdas.slice(1).map((lambda) => subtract(lambda, lambdas[0]));
      const volume = Math.abs(dot(a, cross(b, c)));
      const rule = rules[Number(Math.max(...[a, b, c].map(sizeOf)) > SMALL)];
      rule.points.forEach((place, q) => {
        const J = profile.at(combination(place, points));
        if (!(sizeOf(J) > 0 && sizeOf(J) < Infinity)) return;
        const lambda = barycentric(combination(place, lambdas));
        const [u, v, w] = (isCurved ? map(lambda).tangents : edges).map(
          (tangent) => volume * rule.weights[q] * dot(J, tangent),
        );
        powers.forEach((row, i) => {
          for (let power = 1; power <= order; power++) row[power] = row[power - 1] * lambda[i];
        });
        for (let i = 0; i < size; i++) {
          const alpha = alphas[i];
          const basis =
            factors[i] *
            powers[0][alpha[0]] *
            powers[1][alpha[1]] *
            powers[2][alpha[2]] *
            powers[3][alpha[3]];
          moments[0][i] += u * basis;
          moments[1][i] += v * basis;
          moments[2][i] += w * basis;
        }
      });
    };
    for (const box of profile.pieces(profile.boxOf(parts.flat().map(({ point }) => point)), most))
      clippedToBox(parts, profile.directions, box).forEach(addPart);

    const factor = -Z0 * domain.metresPerUnit;
    return moments.flatMap((moment) =>
      inverseMass.flatMap((row) => [
        factor * row.reduce((sum, entry, i) => sum + entry * moment[i], 0),
        0,
      ]),
    );
  };
}

function barycentric([a, b, c]: Vec3): Barycentric {
  return [1 - a - b - c, a, b, c];
}
