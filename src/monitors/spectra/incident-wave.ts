/** A plane wave's phasors on a surface, in closed form, which monitors add to the solver's fields or take from them. */
import { add, cross, dot, scale, subtract, type Vec3 } from "../../base/vector.ts";
import { Z0 } from "../../physics/constants.ts";
import { magneticAmplitude, type PlaneWave, slowness } from "../../physics/sources.ts";
import { frameOf } from "../../physics/waves/frame.ts";
import { type Stack, stackResponse } from "../../physics/waves/stack.ts";
import { VALUES_PER_COEFFICIENT as PARTS } from "../../solver/solution.ts";
import { type Complex, type Phasors, times } from "./complex.ts";
import type { Node } from "./face-quadrature.ts";

/** The fields on a surface, on whichever side of the wave's own surface each node lies. */
export interface SplitFields {
  total: Phasors;
  /** The wave with what its layers reflect and transmit. */
  background: Phasors;
  /** The total less the background. */
  scattered: Phasors;
  /** The total less the wave as it comes in. Without layers it is the same. */
  reflected: Phasors;
}

/** The real parts of E and H, then their imaginary ones. */
type Amplitudes = [Vec3, Vec3, Vec3, Vec3];

export function splitFields(
  nodes: Node[],
  simulated: Phasors,
  wave: PlaneWave,
  frequency: number,
): SplitFields {
  const bare = bareWave(nodes, wave, frequency);
  const background = wave.stack ? layeredWave(nodes, wave, wave.stack, frequency) : bare;
  const isLit = (i: number): boolean =>
    wave.totalField?.[nodes[Math.floor(i / PARTS)].element] !== 0;
  const each = (value: (part: keyof Phasors, i: number) => number): Phasors => ({
    re: simulated.re.map((_, i) => value("re", i)),
    im: simulated.im.map((_, i) => value("im", i)),
  });
  const total = each((part, i) => simulated[part][i] + (isLit(i) ? 0 : background[part][i]));
  const scattered = each((part, i) => simulated[part][i] - (isLit(i) ? background[part][i] : 0));
  const reflected = wave.stack ? each((part, i) => total[part][i] - bare[part][i]) : scattered;
  return { total, background, scattered, reflected };
}

function bareWave(nodes: Node[], wave: PlaneWave, frequency: number): Phasors {
  const parts = [wave.polarization, scale(wave.quadrature ?? [0, 0, 0], -1)];
  const amplitudes = parts.flatMap((E) => [
    E,
    magneticAmplitude({ ...wave, polarization: E }),
  ]) as Amplitudes;
  return onNodes(
    nodes,
    wave.origin,
    scale(slowness(wave), 2 * Math.PI * frequency),
    () => amplitudes,
  );
}

function layeredWave(nodes: Node[], wave: PlaneWave, stack: Stack, frequency: number): Phasors {
  const { direction, origin, polarization, quadrature = [0, 0, 0] } = wave;
  const [u, s, n] = frameOf(stack.normal, direction);
  const response = stackResponse(stack, frequency, dot(direction, n), dot(origin, n));
  const sizes = [cross(s, direction), s].map((e): Complex => [
    dot(polarization, e),
    -dot(quadrature, e),
  ]);
  const known = new Map<number, Amplitudes>();
  const amplitudesAt = (point: Vec3): Amplitudes => {
    const height = dot(point, n);
    if (!known.has(height)) {
      const [Eu, Hs, En, Es, Hu, Hn] = response(height).map((value, i) =>
        times(value, sizes[i < 3 ? 0 : 1]),
      );
      const vector = (parts: Complex[], i: number): Vec3 =>
        [u, s, n].map((axis, j) => scale(axis, parts[j][i])).reduce(add);
      known.set(
        height,
        [0, 1].flatMap((i) => [
          vector([Eu, Es, En], i),
          scale(vector([Hu, Hs, Hn], i), 1 / Z0),
        ]) as Amplitudes,
      );
    }
    return known.get(height)!;
  };
  return onNodes(
    nodes,
    origin,
    scale(u, 2 * Math.PI * frequency * dot(slowness(wave), u)),
    amplitudesAt,
  );
}

/** The tangential parts of amplitudes · e^(−ik·(x − origin)). */
function onNodes(
  nodes: Node[],
  origin: Vec3,
  k: Vec3,
  amplitudesAt: (point: Vec3) => Amplitudes,
): Phasors {
  const [re, im] = [0, 1].map(() => new Float64Array(PARTS * nodes.length));
  nodes.forEach(({ point, a, b }, node) => {
    const amplitudes = amplitudesAt(point);
    const phase = -dot(k, subtract(point, origin));
    const [cosine, sine] = [Math.cos(phase), Math.sin(phase)];
    for (let i = 0; i < PARTS; i++) {
      const tangent = i < 2 ? a : b;
      const [real, imaginary] = [
        dot(amplitudes[i % 2], tangent),
        dot(amplitudes[2 + (i % 2)], tangent),
      ];
      re[PARTS * node + i] = cosine * real - sine * imaginary;
      im[PARTS * node + i] = sine * real + cosine * imaginary;
    }
  });
  return { re, im };
}
