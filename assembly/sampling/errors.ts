// L² errors. The exact field is replaced by its interpolant of a higher degree, whose curl and
// whose distance from the solution are then exact polynomial algebra.
import { doubleAt, pairAt } from "../linear/address";
import { matvec } from "../linear/matvec";
import { meanSquare } from "../mean-square";
import { both, mul } from "../pair";
import { combine, componentBytes, curl, elevate, volumeSize } from "../postprocess/calculus";
import { PostprocessTables } from "../postprocess/element";
import { edges, gram, Metric, normals } from "../postprocess/metric";
import { postprocessSlot } from "../postprocess/state";
import { along } from "../sources/fit";
import { Space } from "../space";

/** Its items are the elements of a batch. */
@unmanaged
export class ErrorJob {
  /** The unit of scaled lengths, in metres. */
  length: f64;
  space: Space;
  tables: PostprocessTables;
  state: usize;
  firstSlot: i32;
  /** The interpolant's degree, its barycentric nodes and their inverse Vandermonde matrix. */
  degree: i32;
  nodes: usize;
  interpolation: usize;
  /** The `root` of `meanSquare`, for that degree and the one below. */
  fieldRoot: usize;
  curlRoot: usize;
  /** The origin of scaled lengths: x, y, z in metres. */
  centre: usize;
  /** [item][node]: x, y, z in metres, and the three pairs of the exact field there. */
  points: usize;
  exact: usize;
  /** Receives four pairs for each element: the squared errors of u, curl u, u* and curl u*. */
  squares: usize;
}

export function placeNodes(job: ErrorJob, first: i32, last: i32, _scratch: usize): void {
  for (let item = first; item < last; item++) placeElementNodes(job, item);
}

function placeElementNodes(job: ErrorJob, item: i32): void {
  const size = volumeSize(job.degree);
  const frame = changetype<usize>(job.space.frame(job.firstSlot + item));
  for (let axis = 0; axis < 3; axis++) {
    const at = doubleAt(frame, axis);
    const origin = load<f64>(doubleAt(job.centre, axis)) + job.length * load<f64>(at);
    const t1 = job.length * load<f64>(at, 24);
    const t2 = job.length * load<f64>(at, 48);
    const t3 = job.length * load<f64>(at, 72);
    let out = doubleAt(job.points, 3 * size * item + axis);
    for (let p = job.nodes, end = doubleAt(p, 4 * size); p < end; p += 32, out += 24) {
      store<f64>(
        out,
        origin + (t1 * load<f64>(p, 8) + t2 * load<f64>(p, 16) + t3 * load<f64>(p, 24)),
      );
    }
  }
}

export function squaredErrors(job: ErrorJob, first: i32, last: i32, scratch: usize): void {
  for (let item = first; item < last; item++) elementErrors(job, item, scratch);
}

function elementErrors(job: ErrorJob, item: i32, scratch: usize): void {
  const space = job.space;
  const slot = job.firstSlot + item;
  const bytes = componentBytes(job.degree) * 3;
  const exact = scratch;
  const field = exact + bytes;
  const rest = field + bytes;
  const out = pairAt(job.squares, 4 * item);
  interpolateExact(job, item, exact, rest);
  compare(job, slot, exact, space.order, job.state + <usize>slot * space.elementBytes, out, rest);
  postprocessSlot(space, job.tables, job.state, slot, 0, rest, field, rest + bytes);
  compare(job, slot, exact, space.order + 1, field, out + 32, rest);
}

/** The coefficients of the exact field's covariant components. */
function interpolateExact(job: ErrorJob, item: i32, out: usize, scratch: usize): void {
  const size = volumeSize(job.degree);
  const values = pairAt(job.exact, 3 * size * item);
  for (let i = 0; i < 3; i++) {
    const edge = doubleAt(edges(job.space.frame(job.firstSlot + item)), 3 * i);
    for (let node = 0; node < size; node++) {
      v128.store(pairAt(scratch, node), along(edge, pairAt(values, 3 * node)));
    }
    matvec(job.interpolation, size, size, scratch, pairAt(out, i * size));
  }
}

/** Writes ∫ |u − exact|² and ∫ |curl (u − exact)|², for a u of a lower degree. */
function compare(
  job: ErrorJob,
  slot: i32,
  exact: usize,
  degree: i32,
  u: usize,
  out: usize,
  scratch: usize,
): void {
  const indices = job.tables.indices;
  const bytes = componentBytes(job.degree) * 3;
  const error = scratch;
  const spare = error + bytes;
  const metric = changetype<Metric>(spare + bytes);
  const normal = spare + bytes + offsetof<Metric>();
  for (; degree < job.degree; degree++) {
    const raised = u == error ? spare : error;
    elevate(indices, degree, u, raised);
    u = raised;
  }
  combine(degree, u, -1, exact, error);
  curl(indices, degree, error, spare);

  // The volume is |J| / 6, and both kinds of components carry a factor 1 / J.
  const frame = job.space.frame(slot);
  const weight = both(1 / (6 * abs(normals(frame, normal))));
  gram(normal, metric);
  v128.store(out, mul(weight, meanSquare(job.fieldRoot, componentBytes(degree), error, metric)));
  gram(edges(frame), metric);
  const curlBytes = componentBytes(degree - 1);
  v128.store(out, mul(weight, meanSquare(job.curlRoot, curlBytes, spare, metric)), 16);
}
