/**
 * Writes the two kernels that are unrolled for each order: the lift and the curl in the Bernstein
 * basis, where both are sparse (Chan and Warburton, SIAM J. Sci. Comput. 39, 2017).
 */
import {
  faceSize,
  factorial,
  indexOf,
  type MultiIndex,
  multiIndices,
  shift,
  volumeSize,
} from "../../src/element/multi-index.ts";
import { MAX_ORDER } from "../../src/physics/problem.ts";
import { Code, type Term } from "./code.ts";

/** The sum over i of what `term` gives for α − eᵢ, where that has no negative part. */
function below(alpha: MultiIndex, term: (lower: MultiIndex, i: number) => Term): Term[] {
  return alpha.flatMap((part, i) => (part > 0 ? [term(shift(alpha, i, -1), i)] : []));
}

/**
 * Lifts data g_t from a face, for each of the two tangents of each of the four faces:
 *
 *     z_γ  = (γ!)² Σᵢ g_{γ−eᵢ} / (γ−eᵢ)!       |γ| = k + 1
 *     y⁰_t = Σᵢ z_{t+eᵢ},   yʲ_t = Σᵢ yʲ⁻¹_{t+eᵢ}     |t| = k − j
 *     lift_{j,t} = (−1)ʲ yʲ_t / ((j+1)! t!)
 */
function lift(code: Code, k: number): number {
  const g = (t: MultiIndex): string =>
    code.sum([[1 / factorial(...t), code.load("flux", 2 * indexOf(t))]]);
  const y = (j: number, t: MultiIndex): string =>
    code.once(`y ${j} ${t}`, () =>
      j < 0
        ? code.sum([[factorial(...t) ** 2, code.sum(below(t, (lower) => [1, g(lower)]))]])
        : code.sum(t.map((_, i) => [1, y(j - 1, shift(t, i, 1))])),
    );

  return code.function(`lift${k}(constants: usize, flux: usize, out: usize)`, () => {
    code.line(`for (let row = 0; row < 8; row++) {`);
    for (const face of multiIndices(k, 3)) {
      // Each y is made as soon as its three terms are, which keeps few values alive.
      for (let j = 0; j <= face[2]; j++) {
        const t = shift(face, 2, -j);
        const value = code.sum([[(-1) ** j / factorial(j + 1, ...t), y(j, t)]]);
        code.store("out", indexOf([j, ...t]), value);
      }
    }
    code.line(`flux += row & 1 ? ${2 * faceSize(k) - 1} * PAIR : PAIR;`);
    code.line(`out += ${volumeSize(k)} * PAIR;`);
    code.line("}");
  });
}

/**
 * What the lifted δ·a and δ·b of each face add to the three Piola components. A face gives
 * ±(δ_b a − δ_a b), with a and b written in the edges t₁, t₂, t₃.
 */
const LIFT_SIGNS = [
  { a: [-1, 0, 1], b: [1, -1, 0] },
  { a: [0, 0, -1], b: [0, 1, 0] },
  { a: [0, 0, 1], b: [-1, 0, 0] },
  { a: [0, -1, 0], b: [1, 0, 0] },
];

/**
 * Adds the lifts to the curl on the reference element, where ∂ᵢ is a difference of coefficients:
 *
 *     d_β    = ∇̂ × u,  with ∂ᵢu = u_{β+eᵢ} − u_{β+e₀}      |β| = k − 1
 *     curl_α = Σᵢ αᵢ d_{α−eᵢ}
 */
function assemble(code: Code, k: number): number {
  const size = volumeSize(k);
  const u = (component: number, beta: MultiIndex, i: number): string =>
    code.load("own", component * size + indexOf(shift(beta, i, 1)));
  const d = (component: number, beta: MultiIndex): string =>
    code.once(`d ${component} ${beta}`, () => {
      const [p, q] = [(component + 1) % 3, (component + 2) % 3];
      return code.sum([
        [1, u(q, beta, p + 1)],
        [-1, u(q, beta, 0)],
        [-1, u(p, beta, q + 1)],
        [1, u(p, beta, 0)],
      ]);
    });

  return code.function(
    `assemble${k}(constants: usize, own: usize, lifted: usize, out: usize)`,
    () => {
      for (let component = 0; component < 3; component++) {
        code.forgetLoads();
        for (const alpha of multiIndices(k)) {
          const curl = below(alpha, (beta, i) => [alpha[i], d(component, beta)]);
          const lifts = LIFT_SIGNS.flatMap(({ a, b }, face) => {
            const place = indexOf([alpha[face], ...alpha.toSpliced(face, 1)]);
            return [a[component], b[component]].flatMap((sign, tangent): Term[] =>
              sign ? [[sign, code.load("lifted", (2 * face + tangent) * size + place)]] : [],
            );
          });
          code.store("out", component * size + indexOf(alpha), code.sum([...curl, ...lifts]));
          code.forgetLoads();
        }
      }
    },
  );
}

/**
 * The source of assembly/generated/bernstein.ts, the constants that it reads, and the floating-point
 * operations of its two kernels at each order.
 */
export function bernsteinKernels(): { source: string; constants: number[]; operations: number[] } {
  const code = new Code();
  const orders = Array.from({ length: MAX_ORDER + 1 }, (_, k) => k);
  code.line(`import { add, mul, mulAdd, PAIR, sub } from "../pair";`);
  const operations = orders.map((k) => 2 * (8 * lift(code, k) + assemble(code, k)));
  code.dispatcher("lift", ["constants", "flux", "out"], orders);
  code.dispatcher("assemble", ["constants", "own", "lifted", "out"], orders);
  return { source: code.text(), constants: code.constants, operations };
}
