import { addSingularField } from "../edges/measure";
import { frameAt } from "../element-map";
import { doubleAt, pairAt } from "../linear/address";
import { both, mul } from "../pair";
import { componentBytes } from "../postprocess/calculus";
import { factorBytes, PostprocessTables } from "../postprocess/element";
import { edges, normals } from "../postprocess/metric";
import { factorSlot, postprocessSlot } from "../postprocess/state";
import { Space } from "../space";
import { combination, evaluateAt } from "./point";

/** Its items are *groups*: the points that lie in one element. */
@unmanaged
export class SampleJob {
  /** What turns a field and a curl into SI units. */
  fieldUnit: v128;
  curlUnit: v128;
  space: Space;
  state: usize;

  /** Those of the postprocessing, or zero for the raw fields. */
  tables: usize;
  /** An i32 for each group: its slot. */
  slots: usize;
  /** Four i32 for each group: the mesh's numbers of its element's corners, in the solver's order. */
  corners: usize;
  /** An i32 for each group, and one more: where its part of `runs` starts. */
  starts: usize;
  /** The factors of each group's element, or zero if they are not kept. */
  factors: usize;
  /** Two i32 for each run of points in one element: its first point's number, and that after its last. */
  runs: usize;
  /** By a point's number: four barycentric coordinates, in the mesh's order of corners. */
  barycentric: usize;
  /** By a point's number: E, H, curl E and curl H, each as x, y, z. */
  samples: usize;
}

export function keepFactors(job: SampleJob, first: i32, last: i32, scratch: usize): void {
  const tables = changetype<PostprocessTables>(job.tables);
  for (let group = first; group < last; group++) {
    factorSlot(job.space, tables, integer(job.slots, group), factorsOf(job, group), scratch);
  }
}

export function sample(job: SampleJob, first: i32, last: i32, scratch: usize): void {
  for (let group = first; group < last; group++) sampleGroup(job, group, scratch);
}

function sampleGroup(job: SampleJob, group: i32, scratch: usize): void {
  const space = job.space;
  const slot = integer(job.slots, group);
  let degree = space.order;
  let field = scratch;
  scratch += componentBytes(degree + 1) * 3;
  if (!job.tables) {
    field = space.fieldsOf(job.state, slot, field);
  } else {
    degree++;
    const tables = changetype<PostprocessTables>(job.tables);
    const rest = scratch + space.elementBytes;
    postprocessSlot(space, tables, job.state, slot, factorsOf(job, group), scratch, field, rest);
  }

  const values = scratch;
  const normal = pairAt(values, 6);
  const lambda = doubleAt(normal, 10);
  const rest = doubleAt(lambda, 4);
  for (let run = integer(job.starts, group); run < integer(job.starts, group + 1); run += 2) {
    for (let point = integer(job.runs, run); point < integer(job.runs, run + 1); point++) {
      for (let i = 0; i < 4; i++) {
        const given = doubleAt(job.barycentric, 4 * point + integer(job.corners, 4 * group + i));
        store<f64>(doubleAt(lambda, i), load<f64>(given));
      }
      const out = doubleAt(job.samples, 12 * point);
      evaluateAt(space.indices, degree, field, lambda, values, rest);
      addSingularField(space, job.state, slot, lambda, values, rest);
      const frame = frameAt(space, slot, lambda, rest);
      const perJacobian = both(1 / normals(frame, normal));
      storeCartesian(values, normal, mul(perJacobian, job.fieldUnit), out);
      storeCartesian(values + 48, edges(frame), mul(perJacobian, job.curlUnit), out + 48);
    }
  }
}

/** Writes scale · Σ components_i vectors_i as x, y, z of the first lane, then of the second. */
function storeCartesian(components: usize, vectors: usize, scale: v128, out: usize): void {
  for (let axis: usize = 0; axis < 24; axis += 8) {
    const value = mul(scale, combination(components, vectors + axis));
    store<f64>(out + axis, f64x2.extract_lane(value, 0));
    store<f64>(out + axis, f64x2.extract_lane(value, 1), 24);
  }
}


@inline
function factorsOf(job: SampleJob, group: i32): usize {
  return job.factors ? job.factors + <usize>group * factorBytes(job.space.order) : 0;
}


@inline
function integer(list: usize, index: i32): i32 {
  return load<i32>(list + ((<usize>index) << 2));
}
