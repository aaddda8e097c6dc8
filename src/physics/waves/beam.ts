/**
 * A Gaussian beam as a sum of plane waves, which is an exact solution for any waist w. In its focal
 * plane, E across the axis is polarization · exp(−ρ²/w²), less the part that would be evanescent.
 *
 * The waves at the angle θ to the axis have the weight (kw)²/2 · exp(−(kw sin θ)²/4) sin θ cos θ dθ.
 * Their sum round the axis leaves six functions of ρ, the height and t, with the Bessel functions of
 * kρ sin θ. Layers across the axis keep that symmetry. For a polarization along x, at the azimuth ψ:
 *
 *     E = (E₀ − E₂ cos 2ψ, −E₂ sin 2ψ, E₁ cos ψ)        Z₀H = (H₂ sin 2ψ, H₀ − H₂ cos 2ψ, H₁ sin ψ)
 */
import bessel from "bessel";
import { type Complex, exp, minus, plus, scaled, times } from "../../base/complex.ts";
import { cross, dot, norm, normalize, scale, subtract } from "../../base/vector.ts";
import { gaussRule, type Rule } from "../../element/quadrature.ts";
import { C0 } from "../constants.ts";
import { apply, type Expression, linear, product, sum } from "../expression.ts";
import { type Field, superpose } from "../field.ts";
import { refractiveIndex } from "../material.ts";
import { type Beam, polarizationsOf } from "../sources.ts";
import { fieldInFrame, rangeOf, type Tabulation } from "./layered-wave.ts";
import { type Stack, stackResponse } from "./stack.ts";
import { evenAxis, heightAxis, roundTrip, Synthesis } from "./synthesis.ts";
import { spacingFor } from "./sampled-signal.ts";

/** Plane waves with kw sin θ above this have under 10⁻⁵ of the weight. */
const WIDEST = 7;

/** The fourth roots of the means of (k sin θ)⁴ and of (k − k cos θ)⁴, in units of 1/w and of 1/kw². */
const RATE = { across: 32 ** 0.25, along: 2 * 24 ** 0.25 };

/** The order of the Bessel function in E₀, E₂, E₁, H₀, H₂ and H₁. */
const ORDERS = [0, 2, 1, 0, 2, 1];

export function beamField(beam: Beam, { signals, band, points, end }: Tabulation): Field {
  const { direction, origin, waist, medium } = beam;
  const stack: Stack = beam.stack ?? {
    normal: direction,
    interfaces: [],
    materials: [medium],
    tolerance: 0,
  };
  const slowness = refractiveIndex(medium) / C0;
  const focus = dot(direction, origin);
  const heights = rangeOf(points.map((point) => dot(direction, point)));
  const [, radius] = rangeOf(
    points.map((point) => norm(cross(direction, subtract(point, origin)))),
  );
  const depth = Math.max(...heights.map((height) => Math.abs(height - focus)));
  const wavenumber = (frequency: number): number => 2 * Math.PI * frequency * slowness;

  // Without layers, the time is counted from when the axial wave passes, which leaves little change along the axis.
  const retardation = beam.stack ? 0 : slowness;
  const radii = evenAxis(
    [0, radius],
    spacingFor(band, (f) => Math.min(wavenumber(f), RATE.across / waist)),
  );
  const planes = beam.stack
    ? heightAxis(stack, 1, band, heights)
    : evenAxis(
        heights,
        spacingFor(band, (f) => Math.min(wavenumber(f), RATE.along / (wavenumber(f) * waist ** 2))),
      );
  const spread = slowness * (Math.hypot(radius, depth) + 2 * waist);
  const echoes = beam.stack ? roundTrip(stack, 1, band, heights) : 0;
  const synthesis = new Synthesis(
    signals,
    {
      before: spread,
      after: spread + echoes,
      from: -retardation * (heights[1] - focus),
      to: end - retardation * (heights[0] - focus),
    },
    beam.stack &&
      ((f) =>
        [...heights, ...stack.interfaces].map(stackResponse(stack, f, 1, focus)).map(([E]) => E)),
  );
  const sizes: [number, number] = [planes.places.length, radii.places.length];
  const vectors = polarizationsOf(beam);
  synthesis.requireRoom(6 * vectors.length * sizes[0] * sizes[1]);

  const { frequencies } = synthesis;
  const rowLength = 2 * frequencies.length;
  const phasors = ORDERS.map(() => new Float32Array(sizes[0] * sizes[1] * rowLength));
  const rules: Rule<number>[] = [];
  frequencies.forEach((frequency, i) => {
    const k = wavenumber(frequency);
    const widest = Math.asin(Math.min(1, WIDEST / (k * waist)));
    const phase =
      k * (radius * Math.sin(widest) + (depth + echoes / slowness) * (1 - Math.cos(widest)));
    // Gauss's rule needs a point for every four radians, and some for the weight.
    const count = 4 * Math.ceil(4 + phase / 12);
    const { points: shares, weights } = (rules[count] ??= gaussRule(count));
    const angles = shares.map((share) => share * widest);
    const rings = radii.places.map((rho) =>
      besselRows(angles.map((angle) => k * rho * Math.sin(angle))),
    );
    const cones = angles.map((angle, j) => {
      const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
      const weight =
        ((k * waist) ** 2 / 2) *
        Math.exp(-((k * waist * sine) ** 2) / 4) *
        sine *
        widest *
        weights[j];
      return coneResponse(stack, frequency, cosine, focus, weight);
    });
    planes.places.forEach((height, plane) => {
      const advance = exp([0, 2 * Math.PI * frequency * retardation * (height - focus)]);
      const terms = cones.map((cone) => cone(height));
      ORDERS.forEach((order, part) => {
        const amplitudes = Float64Array.from(terms.flatMap((term) => times(term[part], advance)));
        rings.forEach((ring, row) =>
          sumInto(
            phasors[part],
            (plane * sizes[1] + row) * rowLength + 2 * i,
            ring[order],
            amplitudes,
          ),
        );
      });
    });
  });

  const along = (axis: typeof origin): Expression => linear(axis, -dot(axis, origin));
  const x = normalize(vectors[0]);
  const [X, Y] = [along(x), along(cross(direction, x))];
  // On the axis ψ has no value, and the terms with it vanish.
  const rho = apply(
    "sqrt",
    sum(apply("multiply", X, X), apply("multiply", Y, Y), apply("pow", 1e-9 * waist, 2)),
  );
  const [cosine, sine] = [X, Y].map((coordinate) => apply("divide", coordinate, rho));
  const place = [
    planes.index(linear(direction)),
    radii.index(rho),
    along(scale(direction, retardation)),
  ];
  return superpose(
    vectors.map((vector, signal) => {
      const weights = vectors.map((_, j) => (j === signal ? norm(vector) : 0));
      const [E0, E2, E1, H0, H2, H1] = phasors.map((all) =>
        synthesis.field(
          weights,
          (row) => all.subarray(row * rowLength, (row + 1) * rowLength),
          sizes,
          place,
        ),
      );
      const own = normalize(vector);
      const [a, b] = [dot(own, x), dot(own, cross(direction, x))];
      const [c, s] = [
        sum(product(a, cosine), product(b, sine)),
        sum(product(a, sine), product(-b, cosine)),
      ];
      const [c2, s2] = [sum(product(1, c, c), product(-1, s, s)), product(2, c, s)];
      return fieldInFrame(
        [own, cross(direction, own), direction],
        [sum(E0, product(-1, E2, c2)), product(-1, E2, s2), product(1, E1, c)],
        [product(1, H2, s2), sum(H0, product(-1, H2, c2)), product(1, H1, s)],
      );
    }),
  );
}

/** What the waves at one angle add to E₀, E₂, E₁, H₀, H₂ and H₁, but for the Bessel functions. `weight` lacks its cos θ. */
function coneResponse(
  stack: Stack,
  frequency: number,
  cosine: number,
  focus: number,
  weight: number,
): (height: number) => Complex[] {
  const response = stackResponse(stack, frequency, cosine, focus);
  // A p wave of size 1 has only cos θ across the axis.
  const [p, s] = [weight, weight * cosine];
  return (height) => {
    const [Eu, Hs, En, Es, Hu, Hn] = response(height);
    const [ep, es, hp, hs] = [
      scaled(Eu, p / 2),
      scaled(Es, s / 2),
      scaled(Hs, p / 2),
      scaled(Hu, -s / 2),
    ];
    return [
      plus(ep, es),
      minus(ep, es),
      times(En, [0, -p]),
      plus(hp, hs),
      minus(hp, hs),
      times(Hn, [0, s]),
    ];
  };
}

/** J₀, J₁ and J₂ of some arguments. */
function besselRows(xs: number[]): Float64Array[] {
  const [J0, J1] = [0, 1].map((order) => Float64Array.from(xs, (x) => bessel.besselj(x, order)));
  return [J0, J1, J1.map((value, i) => (xs[i] > 0 ? (2 * value) / xs[i] - J0[i] : 0))];
}

/** Writes Σ factor · amplitude, where each amplitude is a real and an imaginary part. */
function sumInto(
  out: Float32Array,
  at: number,
  factors: Float64Array,
  amplitudes: Float64Array,
): void {
  let re = 0;
  let im = 0;
  for (let j = 0; j < factors.length; j++) {
    re += factors[j] * amplitudes[2 * j];
    im += factors[j] * amplitudes[2 * j + 1];
  }
  out[at] = re;
  out[at + 1] = im;
}
