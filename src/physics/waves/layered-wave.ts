/** A plane wave on layers, in time. It depends only on the height and on t − a·x, with a along the layers. */
import { cross, dot, scale, subtract, type Vec3 } from "../../base/vector.ts";
import { Z0 } from "../constants.ts";
import { constant, type Expression, linear, product, sum } from "../expression.ts";
import { type Field, vectorField } from "../field.ts";
import { delayAt, delayGradient, type PlaneWave, polarizationsOf, slowness } from "../sources.ts";
import { frameOf } from "./frame.ts";
import { type Stack, stackResponse } from "./stack.ts";
import { heightAxis, roundTrip, Synthesis } from "./synthesis.ts";
import type { Band, SampledSignal } from "./sampled-signal.ts";

/** What a wave is tabulated from, and for. */
export interface Tabulation {
  /** One for each of the wave's polarizations. */
  signals: SampledSignal[];
  band: Band;
  /** Points in metres. The field is needed within their hull, from t = 0 to `end`. */
  points: Vec3[];
  end: number;
}

/** A part of the polarization below this share is rounding. */
const ROUND_OFF = 1e-12;

export function rangeOf(values: number[]): [number, number] {
  return values.reduce<[number, number]>(
    ([low, high], x) => [Math.min(low, x), Math.max(high, x)],
    [Infinity, -Infinity],
  );
}

/** The height from which a wave's delay is counted: before all of the `heights` and all of the layers. */
export function frontOf({ interfaces }: Stack, heights: readonly number[]): number {
  return Math.min(heights[0], interfaces[0] ?? Infinity);
}

export function layeredField(
  wave: PlaneWave,
  stack: Stack,
  { signals, band, points, end }: Tabulation,
): Field {
  const [u, s, n] = frameOf(stack.normal, wave.direction);
  const cosine = dot(wave.direction, n);
  const heights = rangeOf(points.map((point) => dot(n, point)));
  const front = frontOf(stack, heights);
  const along = subtract(delayGradient(wave), scale(n, dot(slowness(wave), n)));
  const offset = delayAt(wave, scale(n, front)) - front * dot(along, n);
  const [least, most] = rangeOf(points.map((point) => dot(along, point) + offset));

  const synthesis = new Synthesis(
    signals,
    {
      before: 0,
      after: roundTrip(stack, cosine, band, [front, heights[1]]),
      from: -most,
      to: end - least,
    },
    (frequency) =>
      [...heights, ...stack.interfaces]
        .map(stackResponse(stack, frequency, cosine, front))
        .flatMap(([, Hs, , Es]) => [Hs, Es]),
  );
  const { places, index } = heightAxis(stack, cosine, band, heights);
  synthesis.requireRoom(6 * places.length);
  const { frequencies } = synthesis;
  const phasors = Array.from({ length: 6 }, () =>
    places.map(() => new Float32Array(2 * frequencies.length)),
  );
  frequencies.forEach((frequency, i) => {
    const responses = places.map(stackResponse(stack, frequency, cosine, front));
    responses.forEach((parts, row) =>
      parts.forEach((phasor, part) => phasors[part][row].set(phasor, 2 * i)),
    );
  });

  const vectors = polarizationsOf(wave);
  const size = Math.hypot(...vectors.flat());
  const place = [constant(0), index(linear(n)), linear(along, offset)];
  const [Eu, Hs, En, Es, Hu, Hn] = phasors.map((rows, part): Expression => {
    const weights = vectors.map((vector) => dot(vector, part < 3 ? cross(s, wave.direction) : s));
    const isZero = Math.hypot(...weights) < ROUND_OFF * size || (part % 3 === 2 && cosine >= 1);
    return isZero
      ? constant(0)
      : synthesis.field(weights, (row) => rows[row], [1, rows.length], place);
  });
  return fieldInFrame([u, s, n], [Eu, Es, En], [Hu, Hs, Hn]);
}

/** From the components of E and of Z₀H along three axes. */
export function fieldInFrame(axes: readonly Vec3[], E: Expression[], H: Expression[]): Field {
  const vector = (parts: Expression[], unit: number): Field["E"] =>
    vectorField((axis) => sum(...parts.map((part, i) => product(unit * axes[i][axis], part))));
  return { E: vector(E, 1), H: vector(H, 1 / Z0) };
}
