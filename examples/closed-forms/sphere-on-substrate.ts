/**
 * A sphere in vacuum over a lossless half-space, lit from above along the normal. This is an
 * implementation of our own, which shares nothing with the solver: Mie's series, whose outgoing waves are
 * written as plane waves, reflected by Fresnel's coefficients, and expanded about the sphere again.
 * Loss is Im ε > 0, and the notation is Bohren and Huffman's, with μ the cosine from the downward axis.
 */
import { solve } from "../../src/element/matrix.ts";
import { gaussRule } from "../../src/element/quadrature.ts";
import { abs, type Complex, exp, over, plus, scaled, sqrt, times } from "./complex.ts";
import { fresnel } from "./half-space.ts";
import { coefficients } from "./mie.ts";

/** Lengths are in any one unit. */
export interface Setting {
  radius: number;
  /** Of its centre. */
  height: number;
  epsilon: Complex;
  substrate: number;
  wavelength: number;
  /** The highest degree of the multipoles. */
  degree: number;
}

/** Cross-sections, of which `up` and `down` make the scattering. */
export interface Sections extends Record<"up" | "down" | "absorption", number> {
  /** b₁ as the substrate changes it, for an incident wave with no phase at the interface. */
  magneticDipole: Complex;
}

const RULE = gaussRule(160);

export function sphereOnSubstrate({
  radius,
  height,
  epsilon,
  substrate,
  wavelength,
  degree,
}: Setting): Sections {
  const k = (2 * Math.PI) / wavelength;
  const ground = { epsilon: [substrate, 0] as Complex };
  // The unknowns are the electric multipoles, then the magnetic ones.
  const terms = coefficients(k * radius, epsilon, degree);
  const mie = [0, 1].flatMap((kind) => terms.map((pair) => pair[kind]));
  const degreeOf = (i: number): number => (i % degree) + 1;
  const weightOf = (i: number): number => (2 * degreeOf(i) + 1) / (degreeOf(i) * (degreeOf(i) + 1));

  /** What each unknown gives to the p and the s wave that go down with the cosine μ, and takes from those that return. */
  function cone(mu: Complex): { gives: Complex[][]; takes: Complex[][] } {
    const { s, p } = fresnel(ground, mu);
    const echo = exp(times([0, 2 * k * height], mu));
    return {
      gives: angular(mu, degree).map((parts, i) => parts.map((part) => scaled(part, weightOf(i)))),
      takes: angular(scaled(mu, -1), degree).map((parts, i) =>
        parts.map((part, j) =>
          scaled(times(times(part, j ? s : p), echo), weightOf(i) / (2 * degreeOf(i) + 1)),
        ),
      ),
    };
  }

  // The path of μ comes down the imaginary axis, past the branch point of the substrate, and goes on to 1.
  const branch = Math.sqrt(substrate - 1);
  const farthest = branch + (20 + 4 * degree) / (k * height);
  const path = [
    ...nodes(0, 1).map(([x, dx]): Complex[] => [
      [x, 0],
      [dx, 0],
    ]),
    ...[...nodes(0, branch), ...nodes(branch, farthest)].map(([y, dy]): Complex[] => [
      [0, y],
      [0, -dy],
    ]),
  ];
  const system = mie.map((_, i) => mie.map((_, j): Complex => [Number(i === j), 0]));
  for (const [mu, dmu] of path) {
    const { gives, takes } = cone(mu);
    system.forEach((row, i) =>
      row.forEach((entry, j) => {
        const coupling = plus(times(takes[i][0], gives[j][0]), times(takes[i][1], gives[j][1]));
        row[j] = plus(entry, times(times(coupling, dmu), mie[j]));
      }),
    );
  }
  const incident = cone([1, 0]).takes.map(([p, s]) => plus([1, 0], plus(p, s)));
  const exciting = solveComplex(system, incident);
  const outgoing = exciting.map((value, i) => times(value, mie[i]));

  /** S₂ and S₁. */
  const amplitudes = (mu: Complex): Complex[] =>
    [0, 1].map((j) =>
      angular(mu, degree)
        .map((parts, i) => scaled(times(parts[j], outgoing[i]), weightOf(i)))
        .reduce(plus),
    );
  const total = (range: number[][], value: (x: number) => number): number =>
    (Math.PI / k ** 2) * range.reduce((sum, [x, dx]) => sum + value(x) * dx, 0);
  const up = total(nodes(0, 1), (mu) => {
    const { s, p } = fresnel(ground, [mu, 0]);
    const [direct, down, echo] = [
      amplitudes([-mu, 0]),
      amplitudes([mu, 0]),
      exp([0, 2 * k * height * mu]),
    ];
    return [p, s].reduce(
      (sum, r, j) => sum + abs(plus(direct[j], times(times(r, echo), down[j]))) ** 2,
      0,
    );
  });
  const down = total([...nodes(0, branch), ...nodes(branch, Math.sqrt(substrate))], (q) => {
    const mu = sqrt([q ** 2 + 1 - substrate, 0]);
    const [S2, S1] = amplitudes(mu);
    const p = abs(over(S2, plus(scaled(mu, substrate), [q, 0]))) ** 2 * substrate;
    return (
      4 * q ** 2 * (p + abs(over(S1, plus(mu, [q, 0]))) ** 2) * Math.exp(-2 * k * height * mu[1])
    );
  });
  const losses = mie.map(
    (a, i) => (2 * degreeOf(i) + 1) * abs(exciting[i]) ** 2 * (a[0] - abs(a) ** 2),
  );
  return {
    up,
    down,
    absorption: ((2 * Math.PI) / k ** 2) * losses.reduce((a, b) => a + b),
    magneticDipole: times(outgoing[degree], exp([0, -k * height])),
  };
}

/** [τₙ, πₙ] for the electric multipoles, then [πₙ, τₙ] for the magnetic ones. */
function angular(mu: Complex, degree: number): Complex[][] {
  const pairs: Complex[][] = [];
  let [before, pi]: Complex[] = [
    [0, 0],
    [1, 0],
  ];
  for (let n = 1; n <= degree; n++) {
    const next = times(mu, pi);
    pairs.push([plus(scaled(next, n), scaled(before, -n - 1)), pi]);
    [before, pi] = [pi, plus(scaled(next, (2 * n + 1) / n), scaled(before, -(n + 1) / n))];
  }
  return [...pairs, ...pairs.map((pair) => pair.toReversed())];
}

/** Points and weights. They crowd at the ends, where the integrands have square roots. */
function nodes(from: number, to: number): number[][] {
  return RULE.points.map((x, i) => [
    from + (to - from) * x * x * (3 - 2 * x),
    (to - from) * 6 * x * (1 - x) * RULE.weights[i],
  ]);
}

function solveComplex(matrix: Complex[][], given: Complex[]): Complex[] {
  const real = matrix.flatMap((row) => [
    row.flatMap(([re, im]) => [re, -im]),
    row.flatMap(([re, im]) => [im, re]),
  ]);
  const parts = solve(
    real,
    given.flat().map((part) => [part]),
  ).flat();
  return given.map((_, i) => [parts[2 * i], parts[2 * i + 1]]);
}
