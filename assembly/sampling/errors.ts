// L² errors. The exact field is replaced by its interpolant of a higher degree, whose curl and
// whose distance from the solution are then exact polynomial algebra.
import { edgeElementOf } from "../edges/element";
import { projectedFields, remainder } from "../edges/measure";
import { FRAME_BYTES, frameAt } from "../element-map";
import { doubleAt, pairAt, splat } from "../linear/address";
import { meanSquare } from "../mean-square";
import { both, mul, mulAdd, PAIR, VALUE } from "../pair";
import { combine, componentBytes, curl, elevate } from "../postprocess/calculus";
import { PostprocessTables } from "../postprocess/element";
import { edges, gram, Metric, normals } from "../postprocess/metric";
import { postprocessSlot } from "../postprocess/state";
import { fitElement, FitJob } from "../sources/fit";
import { Space } from "../space";
import { combination, evaluateAt } from "./point";

/** Its items are the elements of a batch. */
@unmanaged
export class ErrorJob {
  /** Of the exact field's values. Its `out` is not used. */
  exact: FitJob;
  /** The interpolant's. */
  degree: i32;
  tables: PostprocessTables;
  state: usize;
  /** The `root` of `meanSquare`, for that degree and the one below. */
  fieldRoot: usize;
  curlRoot: usize;
  /** For curved elements, a quadrature rule: four barycentric coordinates and a weight for each point. */
  rule: usize;
  pointCount: i32;
  /** Receives four pairs for each element: the squared errors of u, curl u, u* and curl u*. */
  squares: usize;
}

export function squaredErrors(job: ErrorJob, first: i32, last: i32, scratch: usize): void {
  for (let item = first; item < last; item++) elementErrors(job, item, scratch);
}

function elementErrors(job: ErrorJob, item: i32, scratch: usize): void {
  const space = job.exact.nodes.space;
  const slot = job.exact.nodes.slot(item);
  const bytes = componentBytes(job.degree) * 3;
  const exact = scratch;
  const field = exact + bytes;
  const rest = field + bytes;
  const out = pairAt(job.squares, 4 * item);
  fitElement(job.exact, item, exact, rest);
  compare(job, slot, exact, space.order, space.fieldsOf(job.state, slot, field), out, rest);
  postprocessSlot(space, job.tables, job.state, slot, 0, rest, field, rest + bytes);
  compare(job, slot, exact, space.order + 1, field, out + 32, rest);
  if (changetype<usize>(edgeElementOf(space, slot)))
    compareWhole(job, slot, exact, field, out, rest);
}

/**
 * Corrects the errors of u and of u*, which is at `field`, for the singular functions. Those have no
 * curl. They add their projection to both, and a remainder that counts as error.
 */
// prettier-ignore
function compareWhole(job: ErrorJob, slot: i32, exact: usize, field: usize, out: usize, rest: usize): void {
  const space = job.exact.nodes.space, bytes = componentBytes(job.degree) * 3;
  const w = projectedFields(space, job.state, slot, rest);
  const added = rest + bytes;
  const squares = added + bytes;
  compare(job, slot, exact, space.order, w, squares, squares + 64);
  combine(space.order, w, -1, space.fieldsOf(job.state, slot, added), w);
  elevate(space.indices, space.order, w, added);
  combine(space.order + 1, field, 1, added, field);
  compare(job, slot, exact, space.order + 1, field, squares + 32, squares + 64);
  const response = f64x2.abs(space.element(slot).medium.response);
  const beyond = remainder(space, job.state, slot, rest);
  for (let at: usize = 0; at < 64; at += 32)
    v128.store(out + at, mulAdd(response, beyond, v128.load(squares + at)));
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
  const space = job.exact.nodes.space;
  const bytes = componentBytes(job.degree) * 3;
  const error = scratch;
  const spare = error + bytes;
  for (; degree < job.degree; degree++) {
    const raised = u == error ? spare : error;
    elevate(space.indices, degree, u, raised);
    u = raised;
  }
  combine(degree, u, -1, exact, error);
  if (space.element(slot).map) return integrateCurved(job, space, slot, error, out, spare);
  curl(space.indices, degree, error, spare);

  // The volume is |J| / 6, and both kinds of components carry a factor 1 / J.
  const frame = frameAt(space, slot, job.rule, spare + bytes);
  const metric = changetype<Metric>(spare + bytes + FRAME_BYTES);
  const normal = changetype<usize>(metric) + offsetof<Metric>();
  const weight = both(1 / (6 * abs(normals(frame, normal))));
  gram(normal, metric);
  v128.store(out, mul(weight, meanSquare(job.fieldRoot, componentBytes(degree), error, metric)));
  gram(edges(frame), metric);
  const curlBytes = componentBytes(degree - 1);
  v128.store(out, mul(weight, meanSquare(job.curlRoot, curlBytes, spare, metric)), PAIR);
}

/** The same two integrals by quadrature, where the metric varies. */
function integrateCurved(
  job: ErrorJob,
  space: Space,
  slot: i32,
  error: usize,
  out: usize,
  values: usize,
): void {
  const normal = values + 2 * VALUE,
    rest = doubleAt(normal, 10);
  let field = both(0),
    rotation = field;
  for (let point = job.rule, end = doubleAt(point, 5 * job.pointCount); point < end; point += 40) {
    evaluateAt(space.indices, job.degree, error, point, values, rest);
    const frame = frameAt(space, slot, point, rest);
    const weight = mul(splat(point + 32), both(1 / (6 * abs(normals(frame, normal)))));
    field = mulAdd(weight, squaredLength(values, normal), field);
    const square = squaredLength(values + VALUE, edges(frame));
    rotation = mulAdd(weight, square, rotation);
  }
  v128.store(out, field);
  v128.store(out, rotation, PAIR);
}

/** |Σ componentᵢ vectorᵢ|² */
function squaredLength(components: usize, vectors: usize): v128 {
  let sum = both(0);
  for (let axis: usize = 0; axis < 24; axis += 8) {
    const part = combination(components, vectors + axis);
    sum = mulAdd(part, part, sum);
  }
  return sum;
}
