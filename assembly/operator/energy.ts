import { add, both, laneSum, mul, mulAdd, PAIR } from "../pair";
import { Space } from "../space";


@unmanaged
export class EnergyJob {
  space: Space;
  state: usize;
  /** The upper triangle R, row by row, with RᵀR the mean of B_α B_β. */
  massRoot: usize;
  /** Receives an f64 for each element. */
  energies: usize;
}

/** ½ ∫ ε|E|² + μ|H|² over each element, in scaled units. */
export function energy(job: EnergyJob, first: i32, last: i32, _scratch: usize): void {
  for (let slot = first; slot < last; slot++)
    store<f64>(job.energies + <usize>slot * 8, elementEnergy(job, slot));
}

function elementEnergy(job: EnergyJob, slot: i32): f64 {
  const space = job.space;
  const second = space.componentBytes,
    third = second * 2;
  const start = job.state + <usize>slot * space.elementBytes,
    end = start + second;

  // mᵢⱼ is the mean of uᵢuⱼ.
  let m11 = both(0),
    m12 = m11,
    m13 = m11,
    m22 = m11,
    m23 = m11,
    m33 = m11;
  let root = job.massRoot;
  for (let row = start; row < end; row += PAIR) {
    let u1 = both(0),
      u2 = u1,
      u3 = u1;
    for (let at = row; at < end; at += PAIR, root += 8) {
      const weight = v128.load64_splat(root);
      u1 = mulAdd(weight, v128.load(at), u1);
      u2 = mulAdd(weight, v128.load(at + second), u2);
      u3 = mulAdd(weight, v128.load(at + third), u3);
    }
    m11 = mulAdd(u1, u1, m11);
    m12 = mulAdd(u1, u2, m12);
    m13 = mulAdd(u1, u3, m13);
    m22 = mulAdd(u2, u2, m22);
    m23 = mulAdd(u2, u3, m23);
    m33 = mulAdd(u3, u3, m33);
  }

  // |u|² = Σ ∇λᵢ·∇λⱼ uᵢuⱼ, and ∇λᵢ·∇λⱼ is the cofactor of g, since det g = 1/J.
  const e = space.element(slot);
  let diagonal = mul(both(e.g22 * e.g33 - e.g23 * e.g23), m11);
  diagonal = mulAdd(both(e.g11 * e.g33 - e.g13 * e.g13), m22, diagonal);
  diagonal = mulAdd(both(e.g11 * e.g22 - e.g12 * e.g12), m33, diagonal);
  let mixed = mul(both(e.g13 * e.g23 - e.g12 * e.g33), m12);
  mixed = mulAdd(both(e.g12 * e.g23 - e.g13 * e.g22), m13, mixed);
  mixed = mulAdd(both(e.g12 * e.g13 - e.g11 * e.g23), m23, mixed);
  const squares = add(diagonal, add(mixed, mixed));
  return (abs(e.jacobian) / 12) * laneSum(f64x2.div(squares, f64x2.abs(e.medium.response)));
}
