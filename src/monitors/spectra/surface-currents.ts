/** The picture of the current on an antenna's metal. */
import { add, cross, dot, norm, scale, type Vec3, vectorAt } from "../../base/vector.ts";
import { faceSize, indexOf, multiIndices } from "../../element/multi-index.ts";
import { creasesOf, type Facet, type Segment } from "../../mesh/facets.ts";
import { faceCorners, faceVertex, outwardNormal } from "../../mesh/geometry.ts";
import { FACE_CORNERS } from "../../mesh/mesh.ts";
import { isOuter, partsOf } from "../../solver/device.ts";
import type { Monitor } from "../../solver/monitor.ts";
import type { ImagePlot } from "../../solver/plot.ts";
import { type Sites, type Solution, VALUES_PER_SAMPLE } from "../../solver/solution.ts";
import { surfaceImage } from "../../report/surface.ts";
import { EYE } from "../../report/svg.ts";
import { RunningTransforms } from "./running-transform.ts";
import type { Spectra } from "./spectra.ts";

/** The current is singular at edges, so this share of the nodes sets the colours' range. */
const UNCLIPPED = 0.98;

/** Nodes times frequencies: 4 MB of sums. With more, each triangle gets fewer nodes, down to one. */
const MOST_SUMS = 20_000;

/** How far the outer nodes lie inside a triangle, in steps between nodes, which keeps them off singular edges. */
const INSET = 0.1;

/** The real and the imaginary part. */
type Phasor = Vec3[];

const NO_CURRENT: Vec3 = [0, 0, 0];

/**
 * The Fourier transform of J = n × H on the metal within some bounds, summed over both sides of a sheet.
 * H is probed, since the flux's traces lack the singular functions, which carry the current along edges.
 */
export class SurfaceCurrents {
  /** For each triangle, its face and that across a sheet. */
  readonly #sides: number[][];
  /** The nodes divide each side of a triangle into so many steps. */
  readonly #divisions: number;
  /** Nothing without metal, or after a checkpoint that has no currents. */
  #sums?: RunningTransforms;

  /** `points`, in metres, give the bounds. */
  constructor(
    private readonly solution: Solution,
    private readonly frequencies: readonly number[],
    { terms, continuation }: Spectra,
    points: Vec3[],
  ) {
    const { mesh, order } = solution.problem;
    const [min, max] = [Math.min, Math.max].map((end) =>
      [0, 1, 2].map((axis) => points.reduce((x, point) => end(x, point[axis]), points[0][axis])),
    );
    // The points of a surface that stands on a ground plane all lie a little above that.
    const isInside = (point: Vec3): boolean =>
      point.every((x, i) => Math.abs(2 * x - min[i] - max[i]) <= 1.2 * (max[i] - min[i]));
    const metal = partsOf(solution.problem)
      .flatMap(({ kind, faces }) => (kind === "conductor" ? faces : []))
      .filter((face) => this.#cornersOf(face).every(isInside));
    // A wall that is seen from behind would hide the antenna.
    const seen = metal.filter(
      (face) => !isOuter(mesh, face) || dot(outwardNormal(mesh, face), EYE) < 0,
    );
    this.#sides = (seen.length > 0 ? seen : metal).map((face) =>
      isOuter(mesh, face) ? [face] : [face, mesh.neighbours[face]],
    );
    const faces = this.#sides.flat().length;
    this.#divisions = order + 1;
    while (
      this.#divisions > 0 &&
      faces * faceSize(this.#divisions) * frequencies.length > MOST_SUMS
    )
      this.#divisions--;
    if (faces === 0) return;
    const sites = this.#sites();
    this.#sums = new RunningTransforms(solution, frequencies, terms, continuation);
    this.#sums.follow(solution.probe(sites), VALUES_PER_SAMPLE * sites.elements.length);
  }

  /** A monitor that also keeps the currents up. Their state goes first, after its length as an array of one. */
  alongWith(monitor: Monitor): Monitor {
    return {
      ...monitor,
      observe: (output, isLast) => {
        this.#sums?.observe();
        monitor.observe(output, isLast);
      },
      save: () => {
        const own = this.#sums?.save();
        return [...(own ? [Float64Array.of(own.length), ...own] : []), ...monitor.save!()];
      },
      restore: (state) => {
        const end = state[0].length === 1 ? 1 + state[0][0] : 0;
        if (end === 0) this.#sums = undefined;
        this.#sums?.restore(state.slice(1, end));
        monitor.restore!(state.slice(end));
      },
    };
  }

  /** |J|, clipped at 1. The arrows show J at the moment at which it is strongest. */
  image(title: string, frequency: number): ImagePlot[] {
    if (!this.#sums) return [];
    const nodes = this.#currents(this.frequencies.indexOf(frequency));
    const sizes = nodes.flat().map(([re, im]) => Math.hypot(...re, ...im));
    const top = Float64Array.from(sizes).sort()[Math.floor(UNCLIPPED * sizes.length)];
    if (!(top > 0)) return [];
    // Re(J e^(−iφ)) is largest where 2φ is the phase of Σ J·J.
    const [cosine, sine] = nodes
      .flat()
      .reduce(([c, s], [re, im]) => [c + dot(re, re) - dot(im, im), s + 2 * dot(re, im)], [0, 0]);
    const phase = Math.atan2(sine, cosine) / 2;
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
    const current = (triangle: number, weights: Vec3): Vec3 => {
      const { 0: re, 1: im } = interpolate(nodes[triangle], this.#divisions, weights);
      const now = add(scale(re, cos), scale(im, sin));
      return scale(now, Math.min(Math.sqrt(dot(re, re) + dot(im, im)) / top, 1) / (norm(now) || 1));
    };
    const { mesh, metresPerUnit } = this.solution.problem;
    const faces = this.#sides.map(([face]) => face);
    const edges = creasesOf(mesh, faces).map(([from, to]): Segment => [
      scale(from, metresPerUnit),
      scale(to, metresPerUnit),
    ]);
    const triangles = faces.map((face) => this.#cornersOf(face));
    return [surfaceImage(title, { label: "|J|, relative" }, triangles, current, edges)];
  }

  /** By triangle, side and node. Both sides have the nodes in the order of the first's corners. */
  #sites(): Sites {
    const { mesh } = this.solution.problem;
    const alphas = multiIndices(this.#divisions, 3);
    const elements = Int32Array.from(
      this.#sides.flat().flatMap((face) => alphas.map(() => face >> 2)),
    );
    const barycentric = new Float64Array(4 * elements.length);
    let site = 0;
    for (const faces of this.#sides) {
      const vertices = [0, 1, 2].map((i) => faceVertex(mesh, faces[0], i));
      for (const face of faces) {
        for (const alpha of alphas) {
          FACE_CORNERS[face & 3].forEach((corner, i) => {
            const steps = alpha[vertices.indexOf(faceVertex(mesh, face, i))];
            barycentric[4 * site + corner] = (steps + INSET) / (this.#divisions + 3 * INSET);
          });
          site++;
        }
      }
    }
    return { elements, barycentric };
  }

  /** By triangle and node, at one of the frequencies. */
  #currents(index: number): Phasor[][] {
    const sums = this.#sums!.transforms[0].read();
    const size = sums.length / (2 * this.frequencies.length);
    const length = faceSize(this.#divisions);
    let site = 0;
    return this.#sides.map((faces) => {
      const currents = Array.from({ length }, (): Phasor => [NO_CURRENT, NO_CURRENT]);
      for (const face of faces) {
        // It points into the metal, against n.
        const outward = outwardNormal(this.solution.problem.mesh, face);
        for (const J of currents) {
          for (const part of [0, 1]) {
            const sample = sums.subarray((2 * index + part) * size + VALUES_PER_SAMPLE * site);
            J[part] = add(J[part], cross(vectorAt(sample, 1), outward));
          }
          site++;
        }
      }
      return currents;
    });
  }

  #cornersOf(face: number): Facet {
    const { mesh, metresPerUnit } = this.solution.problem;
    const [a, b, c] = faceCorners(mesh, face).map((corner) => scale(corner, metresPerUnit));
    return [a, b, c];
  }
}

/** Linear interpolation among the nodes of a triangle that has been divided evenly. */
function interpolate(nodes: Phasor[], divisions: number, weights: Vec3): Phasor {
  const steps = scale(weights, divisions);
  const below = steps.map((step) => Math.floor(step + 1e-6));
  const missing = divisions - below[0] - below[1] - below[2];
  if (missing === 0) return nodes[indexOf(below)];
  // With one step missing the small triangle lies as the large one does, and with two it is turned round.
  const turn = missing - 1;
  const sign = 1 - 2 * turn;
  const sum: Phasor = [NO_CURRENT, NO_CURRENT];
  for (let i = 0; i < 3; i++) {
    const alpha = [below[0] + turn, below[1] + turn, below[2] + turn];
    alpha[i] += sign;
    const node = nodes[indexOf(alpha)];
    const share = turn + sign * (steps[i] - below[i]);
    sum[0] = add(sum[0], scale(node[0], share));
    sum[1] = add(sum[1], scale(node[1], share));
  }
  return sum;
}
