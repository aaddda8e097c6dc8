// An element's shape enters through symmetric 3 × 3 matrices: the metric G_ij = t_i · t_j, which
// measures Piola components, and its inverse g, which measures covariant ones.
import { both, mul, mulAdd } from "../pair";
import { splat } from "../linear/address";
import { packedBytes } from "../linear/packed";
import { Frame } from "../space";
import { componentBytes } from "./calculus";


@unmanaged
export class Metric {
  m11: f64;
  m22: f64;
  m33: f64;
  m12: f64;
  m13: f64;
  m23: f64;
}

/** The address of the edges t₁, t₂, t₃: nine doubles. */
@inline
export function edges(frame: Frame): usize {
  return changetype<usize>(frame) + offsetof<Frame>("x1");
}

/** Writes J ∇λ_i = t₂ × t₃, t₃ × t₁, t₁ × t₂ as nine doubles, and returns J. */
export function normals(f: Frame, out: usize): f64 {
  storeCross(out, f.x2, f.y2, f.z2, f.x3, f.y3, f.z3);
  storeCross(out + 24, f.x3, f.y3, f.z3, f.x1, f.y1, f.z1);
  storeCross(out + 48, f.x1, f.y1, f.z1, f.x2, f.y2, f.z2);
  return dot(edges(f), out);
}

/** The products of three vectors: G for the edges, and J² g for the normals. */
export function gram(vectors: usize, out: Metric): void {
  out.m11 = dot(vectors, vectors);
  out.m22 = dot(vectors + 24, vectors + 24);
  out.m33 = dot(vectors + 48, vectors + 48);
  out.m12 = dot(vectors, vectors + 24);
  out.m13 = dot(vectors, vectors + 48);
  out.m23 = dot(vectors + 24, vectors + 48);
}

/** v_i ← Σ_j m_ij v_j, for a field of a degree. */
export function applyMetric(m: Metric, degree: i32, v: usize): void {
  const size = componentBytes(degree);
  const m11 = both(m.m11);
  const m22 = both(m.m22);
  const m33 = both(m.m33);
  const m12 = both(m.m12);
  const m13 = both(m.m13);
  const m23 = both(m.m23);
  for (let p = v; p < v + size; p += 16) {
    const v1 = v128.load(p);
    const v2 = v128.load(p + size);
    const v3 = v128.load(p + 2 * size);
    v128.store(p, mulAdd(m13, v3, mulAdd(m12, v2, mul(m11, v1))));
    v128.store(p + size, mulAdd(m23, v3, mulAdd(m22, v2, mul(m12, v1))));
    v128.store(p + 2 * size, mulAdd(m33, v3, mulAdd(m23, v2, mul(m13, v1))));
  }
}

/** The room for a packed matrix, in whole vectors. */
@inline
export function matrixBytes(n: i32): usize {
  return (packedBytes(n) + 15) & ~15;
}

/**
 * The packed matrix Σ m_ij · part_ij, of size n. The six parts are interleaved, two entries at a
 * time, so that they are read as one stream.
 */
export function assemble(m: Metric, parts: usize, n: i32, out: usize): void {
  const weights = changetype<usize>(m);
  const w0 = splat(weights);
  const w1 = splat(weights + 8);
  const w2 = splat(weights + 16);
  const w3 = splat(weights + 24);
  const w4 = splat(weights + 32);
  const w5 = splat(weights + 40);
  for (let p = parts, q = out, end = out + matrixBytes(n); q < end; p += 96, q += 16) {
    let sum = mulAdd(w1, v128.load(p, 16), mul(w0, v128.load(p)));
    sum = mulAdd(w3, v128.load(p, 48), mulAdd(w2, v128.load(p, 32), sum));
    v128.store(q, mulAdd(w5, v128.load(p, 80), mulAdd(w4, v128.load(p, 64), sum)));
  }
}


@inline
function storeCross(out: usize, ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64): void {
  store<f64>(out, ay * bz - az * by);
  store<f64>(out, az * bx - ax * bz, 8);
  store<f64>(out, ax * by - ay * bx, 16);
}


@inline
function dot(a: usize, b: usize): f64 {
  const xy = load<f64>(a) * load<f64>(b) + load<f64>(a, 8) * load<f64>(b, 8);
  return xy + load<f64>(a, 16) * load<f64>(b, 16);
}
