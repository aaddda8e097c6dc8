/** Flat layers, and the plane waves that they carry. Phasors go as e^(+2πift). */
import {
  abs,
  type Complex,
  exp,
  minus,
  over,
  plus,
  scaled,
  sqrt,
  times,
} from "../../base/complex.ts";
import { scale } from "../../base/vector.ts";
import { C0 } from "../constants.ts";
import { type Material, permittivity } from "../material.ts";
import { layerAt, type Layering } from "./layering.ts";
import { type Wall, wallReflection } from "./wall.ts";

/** Isotropic layers. Waves come in through the first, which is a half-space. */
export interface Stack extends Layering {
  /** One more than there are interfaces. */
  materials: Material[];
  /** What ends the last layer. Without it, that is a half-space. */
  ground?: Wall;
}

/**
 * With n the normal, u the direction of a wave along the layers and s = n × u: E·u, Z₀H·s and E·n of
 * the p wave, then E·s, Z₀H·u and Z₀H·n of the s wave. Each has an incident E of 1, along s × k̂ or s.
 */
export type Response = [Complex, Complex, Complex, Complex, Complex, Complex];

/** A material with less loss than this share of ε′ lets waves come from afar, and go there. */
const TRANSPARENT = 1e-3;

/** A wave along a layer has no admittance, so it is tilted by this cosine. */
const GRAZING = 1e-10;

const ONE: Complex = [1, 0];

export function isTransparent(material: Material, frequency: number): boolean {
  const [real, loss] = permittivity(material, frequency);
  return loss < TRANSPARENT * real;
}

/** √(ε′μ) of a transparent material. */
export function indexAt(material: Material, frequency: number): number {
  return Math.sqrt(permittivity(material, frequency)[0] * material.mu);
}

/** The same layers as a wave from behind meets them. They must have no ground. */
export function reversed({ normal, interfaces, materials, tolerance }: Stack): Stack {
  return {
    normal: scale(normal, -1),
    interfaces: interfaces.map((height) => -height).reverse(),
    materials: materials.toReversed(),
    tolerance,
  };
}

/** ε of each layer, and q = √(εμ − n² sin²θ), with which a wave goes as e^(−ik₀q·height). */
export function layerConstants(
  { materials }: Stack,
  frequency: number,
  cosine: number,
): { epsilon: Complex; q: Complex }[] {
  const front = indexAt(materials[0], frequency) ** 2;
  return materials.map((material, layer) => {
    const [real, loss] = permittivity(material, frequency);
    const epsilon: Complex = [real, layer > 0 ? -loss : 0];
    const excess = layer > 0 ? real * material.mu - front : 0;
    const root = sqrt([excess + front * cosine ** 2, epsilon[1] * material.mu]);
    return { epsilon, q: abs(root) < GRAZING ? [GRAZING, 0] : scaled(root, root[1] > 0 ? -1 : 1) };
  });
}

/**
 * The fields at any height, for a wave that comes in at the angle with this `cosine` to the normal,
 * and whose incident part has no phase at the height `reference`.
 *
 * In each layer the tangential E is A (e^(−iβ(h − start)) + Γ e^(−iβ(2 end − start − h))). The Γ follow from
 * the back and the A from the front, so that no exponential grows, however thick or lossy a layer is.
 */
export function stackResponse(
  stack: Stack,
  frequency: number,
  cosine: number,
  reference: number,
): (height: number) => Response {
  const { interfaces, materials, ground } = stack;
  const layers = layerConstants(stack, frequency, cosine);
  const index = indexAt(materials[0], frequency);
  const along = index * Math.sqrt(Math.max(0, 1 - cosine ** 2));
  const ends = [...interfaces, ground?.offset ?? interfaces.at(-1) ?? reference];
  const starts = [ends[0], ...interfaces];
  const k0 = (2 * Math.PI * frequency) / C0;
  const travel = (layer: number, distance: number): Complex =>
    exp(times(layers[layer].q, [0, -k0 * distance]));
  const crossings = ends.map((end, layer) => travel(layer, end - starts[layer]));

  function solve(Y: Complex[], incident: number): Record<"Y" | "A" | "Γ", Complex[]> {
    const Γ: Complex[] = Y.map(() => [0, 0]);
    if (ground) Γ[Y.length - 1] = wallReflection(ground, frequency, Y.at(-1)!);
    const gains: Complex[] = [];
    for (let j = Y.length - 2; j >= 0; j--) {
      const r = over(minus(Y[j], Y[j + 1]), plus(Y[j], Y[j + 1]));
      const echo = times(Γ[j + 1], times(crossings[j + 1], crossings[j + 1]));
      const divisor = plus(ONE, times(r, echo));
      Γ[j] = over(plus(r, echo), divisor);
      gains[j] = times(crossings[j], over(plus(ONE, r), divisor));
    }
    const A = [scaled(travel(0, ends[0] - reference), incident)];
    for (const gain of gains) A.push(times(A.at(-1)!, gain));
    return { Y, A, Γ };
  }
  const p = solve(
    layers.map(({ epsilon, q }) => over(epsilon, q)),
    layers[0].q[0] / index,
  );
  const s = solve(
    layers.map(({ q }, j) => scaled(q, 1 / materials[j].mu)),
    1,
  );

  return (height) => {
    const j = layerAt(stack, height);
    const forward = travel(j, height - starts[j]);
    const isOpen = j === interfaces.length && !ground;
    const backward: Complex = isOpen ? [0, 0] : travel(j, 2 * ends[j] - starts[j] - height);
    const [[Eu, Hs], [Es, h]] = [p, s].map(({ Y, A, Γ }) => {
      const echo = times(Γ[j], backward);
      return [times(A[j], plus(forward, echo)), times(times(A[j], Y[j]), minus(forward, echo))];
    });
    const En = over(scaled(Hs, -along), layers[j].epsilon);
    return [Eu, Hs, En, Es, scaled(h, -1), scaled(Es, along / materials[j].mu)];
  };
}
