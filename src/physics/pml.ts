import { type Matrix, tabulate } from "../element/matrix.ts";
import type { Polarisation } from "./dispersion.ts";

/**
 * A perfectly matched layer. For fields ∝ exp(st), it is the rest of space seen through the map
 *
 *     x ↦ x + d(x) / (s + shift)
 *
 * where d is continuous, linear in each element and zero outside the PML. Any such map is free of
 * reflection, whatever the mesh and the materials, and a wave decays as d grows along its way.
 */
export interface Pml {
  /** Ascending. */
  elements: Uint32Array;
  /** G = ∂dᵢ/∂xⱼ in each of them, row by row, in 1/s. */
  gradients: Float64Array;
  /** In 1/s. Slower fields are stretched and not absorbed, so that static ones stay bounded. */
  shift: number;
  /** In each element, a stretch across the depth that is added to G, in 1/s: see pml-guides.ts. */
  floors?: Float64Array;
  /** In each element, how fast Drude and Lorentz poles are damped, in 1/s: see `dragOn`. */
  drags?: Float64Array;
  /** The highest frequency that matters, in Hz. */
  top?: number;
}

/** A drag over the rate of the stretch. A tenth keeps a lossless metal film stable, and a half reflects noticeably. */
export const DRAG = 0.15;

/** P − Δε E relaxes at this many times the drag. With 1, a film of silicon grows in a cladding of ε = 4. */
const RELAXATION = 3;

/** G in the PML's element number `index`, with its floor. */
export function gradientIn(pml: Pml, index: number): Matrix {
  const { gradients, floors } = pml;
  const floor = floors?.[index] ?? 0;
  const kept = floor > 0 ? 1 - floor / traceIn(pml, index) : 1;
  return tabulate(3, 3, (i, j) => kept * gradients[9 * index + 3 * i + j] + (i === j ? floor : 0));
}

/** The drag in the PML's element number `index`. A stored PML that has none listed has it everywhere. */
export function dragIn(pml: Pml, index: number): number {
  return pml.drags?.[index] ?? DRAG * traceIn(pml, index);
}

/**
 * What a unit of drag does to the two unknowns of a pair. Where ε < 0, surfaces bind waves whose
 * energy runs against their phase, and a perfect match would amplify them. So a pole's current is
 * `dragged`: it decays at least at that rate.
 *
 * A Lorentz pole above `top` would so gain a loss ∝ f within the band, and reflect. Instead its
 * polarisation P relaxes towards Δε E, which damps its own band as much with a loss ∝ f³:
 *
 *     ∂P/∂t += relaxed · drag · (what drives its current)        ∂E/∂t += recoil · (the same)
 */
export function dragOn(
  [a, b]: readonly Polarisation[],
  top = Infinity,
): { dragged: [number, number]; relaxed: number; recoil: number } {
  const resonance = b.exchange;
  if (resonance <= 2 * Math.PI * top) {
    return { dragged: [Number(a.feedback < 0), Number(b.feedback < 0)], relaxed: 0, recoil: 0 };
  }
  const recoil = -a.drive / resonance;
  return { dragged: [0, 0], relaxed: RELAXATION / (resonance * (1 + recoil ** 2)), recoil };
}

function traceIn({ gradients }: Pml, index: number): number {
  return gradients[9 * index] + gradients[9 * index + 4] + gradients[9 * index + 8];
}

/** A bound on how fast the PML damps a field in its element number `index`, in 1/s. */
export function pmlRate({ gradients, shift }: Pml, index: number): number {
  return shift + Math.hypot(...gradients.subarray(9 * index, 9 * index + 9));
}
