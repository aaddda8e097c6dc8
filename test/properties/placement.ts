/** Where a device stands, and how its mesh is numbered. No result may depend on either. */
import fc from "fast-check";
import { add, cross, dot, normalize, scale, type Vec3, vectorAt } from "../../src/base/vector.ts";
import type { Mesh } from "../../src/mesh/mesh.ts";
import { seeded } from "../support/random.ts";

export interface Motion {
  axis: Vec3;
  degrees: number;
  shift: Vec3;
  /** Of the renumbering. Without it the numbers stay. */
  seed?: number;
}

export const AT_HOME: Motion = { axis: [0, 0, 1], degrees: 0, shift: [0, 0, 0] };

const whole = (most: number): fc.Arbitrary<number> => fc.integer({ min: -most, max: most });

/** Round angles about axes and diagonals are as likely as any other, since they make ties. */
export const motions: fc.Arbitrary<Motion> = fc.record({
  axis: fc.tuple(whole(1), whole(1), whole(1)).filter((axis) => axis.some(Boolean)),
  degrees: fc.oneof(
    fc.constantFrom(30, 45, 60, 90, 120, 135, 180, 210),
    fc.integer({ min: 1, max: 359 }),
  ),
  shift: fc.tuple(whole(40), whole(40), whole(40)),
  seed: fc.nat(),
});

/** Takes what is written in a device's own coordinates to where the device stands. */
export class Placement {
  constructor(private readonly motion: Motion) {}

  point(point: Vec3): Vec3 {
    return add(this.vector(point), this.motion.shift);
  }

  vector(vector: Vec3): Vec3 {
    return turned(vector, this.motion.axis, this.motion.degrees);
  }

  /** The inverse of `vector`. */
  back(vector: Vec3): Vec3 {
    return turned(vector, this.motion.axis, -this.motion.degrees);
  }

  /** The rows of the tensor that has these values along the device's axes. */
  tensor(values: Vec3): number[][] {
    const rows = [0, 1, 2].map((i) =>
      this.back([Number(i === 0), Number(i === 1), Number(i === 2)]),
    );
    return rows.map((a) =>
      rows.map((b) => values.reduce((sum, value, k) => sum + value * (a[k] * b[k]), 0)),
    );
  }

  /** Of a mesh of straight elements. */
  mesh({ vertices, elements, regions = [], surfaces = [] }: Mesh): Mesh {
    const { seed } = this.motion;
    const random = seed === undefined ? () => 0 : seeded(seed);
    const [vertexAt, elementAt] = [vertices.length / 3, elements.length / 4].map((count) =>
      shuffled(count, random),
    );
    const vertex = (old: number): number => vertexAt.indexOf(old);
    return {
      vertices: Float64Array.from(vertexAt.flatMap((old) => this.point(vectorAt(vertices, old)))),
      elements: Uint32Array.from(
        elementAt.flatMap((old) => shuffled(4, random).map((i) => vertex(elements[4 * old + i]))),
      ),
      regions: regions.map((region) => ({
        ...region,
        elements: region.elements.map((old) => elementAt.indexOf(old)),
      })),
      surfaces: surfaces.map((surface) => ({
        ...surface,
        triangles: surface.triangles.map(vertex),
      })),
    };
  }
}

/** Rodrigues' rotation. */
function turned(v: Vec3, about: Vec3, degrees: number): Vec3 {
  const axis = normalize(about);
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  return add(add(scale(v, cos), scale(cross(axis, v), sin)), scale(axis, (1 - cos) * dot(axis, v)));
}

function shuffled(count: number, random: () => number): number[] {
  const keys = Array.from({ length: count }, random);
  return Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}
