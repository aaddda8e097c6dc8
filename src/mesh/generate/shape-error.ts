/** Measures a finished mesh against the shapes that it was made from. */
import { norm, type Vec3 } from "../../base/vector.ts";
import { triangleRule } from "../../element/quadrature.ts";
import { curvedIndex, elementMap, gradients, jacobian } from "../element-map.ts";
import { type ConnectedMesh, elementCount, OUTSIDE } from "../mesh.ts";
import { prepared } from "./lattice-mesh.ts";
import { Layout } from "./layout.ts";
import type { BoxOptions, Shape } from "./options.ts";
import { shapeBounds } from "./shapes.ts";
import { perAxis } from "./solid.ts";

/**
 * The share of a shape's volume that curved elements may misplace without a warning, by their degree.
 * A sphere of the fewest cells allowed, two across, can be 0.13% off at degree 4.
 */
const PROMISED_VOLUME = { quadratic: 1e-2, higher: 2e-3 };

/** The layout rounds coordinates to less than this share of a face's size. */
const ROUNDING = 1e-6;

/** The points along each axis with which a shape's own volume is found, to a few percent. */
const SAMPLES = 16;

/** The mesh with its `shapeError`, and with a warning if that is large. */
export function withShapeError(mesh: ConnectedMesh, given: BoxOptions): ConnectedMesh {
  const options = prepared(given);
  const { shapes = [], curved = true, geometryDegree } = options;
  const shares = new TrueShapes(options).misplacedShares(mesh);
  const shapeError = Math.max(0, ...shares);
  const promised = PROMISED_VOLUME[geometryDegree === 2 ? "quadratic" : "higher"];
  if (!curved || shapeError <= promised) return { ...mesh, shapeError };
  const warning =
    `The elements misplace ${Number((100 * shapeError).toPrecision(2))}% of the volume of ` +
    `"${shapes[shares.indexOf(shapeError)].name}", and results may be off by as much. ` +
    "Use other or finer cells there, and leave a quarter of a cell between it and any wall that it touches.";
  return { ...mesh, shapeError, warnings: [...mesh.warnings, warning] };
}

/** The shapes of a box, as signed distances in the user's unit. */
class TrueShapes {
  private readonly layout: Layout;
  private readonly shapes: readonly Shape[];
  /** The shapes that the grid's planes cannot follow. */
  private readonly fitted: number[];

  constructor(private readonly options: BoxOptions) {
    this.layout = new Layout(options);
    this.shapes = options.shapes ?? [];
    this.fitted = [...this.shapes.keys()].filter((index) => this.layout.bodies[index].imprinted);
  }

  /**
   * For each shape, Σ |∫ d dA| over its volume, where d is a face's distance from the true boundary of
   * its region. Within one face, bulges and dents cancel, as they do for a field that the face resolves.
   */
  misplacedShares(mesh: ConnectedMesh): number[] {
    const misplaced = this.shapes.map(() => 0);
    const regionOf = new Array<string>(elementCount(mesh));
    for (const { name, elements } of mesh.regions)
      if (name !== "pml") for (const element of elements) regionOf[element] = name!;
    const rule = triangleRule(2 * (mesh.curved?.degree ?? 1) + 2);
    mesh.neighbours.forEach((across, face) => {
      const region = regionOf[face >> 2];
      if (across !== OUTSIDE && (across < face || regionOf[across >> 2] === region)) return;
      const map = elementMap(mesh, face >> 2);
      const at = (lambda: readonly number[]): ReturnType<typeof map> =>
        map(lambda.toSpliced(face & 3, 0, 0));
      const middle = at([1 / 3, 1 / 3, 1 / 3]);
      // Nanson's formula: the area element of face f is |det F ∇λ_f|.
      const area = (Math.abs(jacobian(middle)) * norm(gradients(middle)[face & 3])) / 2;
      const isExact = Math.abs(this.toRegion(region, middle.point)) < ROUNDING * Math.sqrt(area);
      if (isExact && curvedIndex(mesh, face >> 2) < 0) return;
      const distances = this.fitted.map((shape) => Math.abs(this.toShape(shape, middle.point)));
      const nearest = Math.min(...distances);
      if (nearest > Math.sqrt(area)) return;
      const mean = rule.points.reduce(
        (sum, lambda, i) => sum + rule.weights[i] * this.toRegion(region, at(lambda).point),
        0,
      );
      misplaced[this.fitted[distances.indexOf(nearest)]] += Math.abs(mean) * area;
    });
    return misplaced.map((volume, shape) => volume && volume / this.volumeOf(shape, mesh));
  }

  private toShape(shape: number, point: Vec3): number {
    const { unit, bodies } = this.layout;
    const { min = [0, 0, 0] } = this.options;
    return unit * bodies[shape].solid.distance(perAxis((a) => (point[a] - min[a]) / unit));
  }

  /** Later shapes win, and the walls cut all of them off. */
  private toRegion(region: string, point: Vec3): number {
    const { layout } = this;
    const inShapes = this.shapes.reduce(
      (distance, { name }, shape) =>
        name === region
          ? Math.min(distance, this.toShape(shape, point))
          : Math.max(distance, -this.toShape(shape, point)),
      region === "background" ? -Infinity : Infinity,
    );
    const beyondWalls = point.flatMap((x, axis) => [
      layout.toUser(layout.outer.min[axis], axis) - x,
      x - layout.toUser(layout.outer.max[axis], axis),
    ]);
    return Math.max(inShapes, ...beyondWalls);
  }

  /** Within the mesh's bounds, and with the parts that later shapes cover. */
  private volumeOf(shape: number, { bounds }: ConnectedMesh): number {
    const { min, max } = shapeBounds(this.shapes[shape]);
    const low = perAxis((axis) => Math.max(min[axis], bounds.min[axis]));
    const step = perAxis((axis) => (Math.min(max[axis], bounds.max[axis]) - low[axis]) / SAMPLES);
    let inside = 0;
    for (let sample = 0; sample < SAMPLES ** 3; sample++) {
      const index = (axis: number): number => Math.floor(sample / SAMPLES ** axis) % SAMPLES;
      const point = perAxis((axis) => low[axis] + (index(axis) + 0.5) * step[axis]);
      inside += Number(this.toShape(shape, point) < 0);
    }
    return Math.max(inside, 1) * Math.abs(step[0] * step[1] * step[2]);
  }
}
