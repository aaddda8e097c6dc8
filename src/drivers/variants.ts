/** The runs that `converge` makes of a case. */
import { FLOAT_NOISE } from "../case/checks/precision.ts";
import { validate } from "../case/issues.ts";
import { type Case, type CaseOptions, caseSchema } from "../case/schema.ts";

/** Each list is ascending. Without `cells` or `meshes`, all runs have the case's own mesh. */
export interface Sequence {
  orders: readonly number[];
  /** Along the axis of the box that has most. */
  cells?: readonly number[];
  meshes?: readonly string[];
}

export interface Variant {
  options: CaseOptions;
  order: number;
  cells?: number;
  /** The mesh file, as it was given. */
  mesh?: string;
}

/** Gives the case with some keys changed, as by `--set`. */
export type CaseReader = (changes: string[]) => CaseOptions;

/** Every mesh at every order. `locate` turns a mesh's name into the path that a case needs. */
export function variantsOf(
  read: CaseReader,
  { orders, cells, meshes }: Sequence,
  locate = (mesh: string): string => mesh,
): Variant[] {
  const { box } = validate(caseSchema, read([])).mesh;
  const each = cells?.map((count, run) => ({
    cells: count,
    changes: withCells(box!, cells.slice(0, run + 1)),
  })) ??
    meshes?.map((mesh) => ({
      mesh,
      changes: ["mesh.box=null", `mesh.file=${JSON.stringify(locate(mesh))}`],
    })) ?? [{ changes: [] }];
  return orders.flatMap((order) =>
    each.map(({ changes, ...mesh }) => ({
      options: read([`order=${order}`, "adapt=null", ...changes]),
      order,
      ...mesh,
    })),
  );
}

/** Single precision's rounding shows in the errors from this order on. */
const BEYOND_FLOATS = 4;

export function precisionWarnings(variants: readonly Variant[]): string[] {
  const isNoisy = ({ options, order }: Variant): boolean =>
    order >= BEYOND_FLOATS && validate(caseSchema, options).precision === "single";
  if (!variants.some(isNoisy)) return [];
  return [
    `From order ${BEYOND_FLOATS} on, errors may fall below single precision's rounding of about ${FLOAT_NOISE.toExponential()}, ` +
      "and then stop converging. Add --set precision=double.",
  ];
}

export function labelOf({ order, cells, mesh }: Omit<Variant, "options">): string {
  return `Order ${order}${cells ? `, ${cells} cells` : mesh ? `, ${mesh}` : ""}`;
}

/**
 * The settings for the last of some `counts` of cells. The first count scales the whole box. The others
 * refine that grid, since more `cells` alone would leave a thin layer or a short axis with its one cell.
 */
function withCells(
  { cells, grading, pml }: NonNullable<Case["mesh"]["box"]>,
  counts: readonly number[],
): string[] {
  const own = typeof cells === "number" ? [cells, cells, cells] : cells;
  const factor = counts[0] / Math.max(...own);
  const scaled = (along: number): number => Math.max(1, Math.round(along * factor));
  const zones = (["x", "y", "z"] as const).flatMap((axis) => {
    const finer = grading?.[axis]?.map((zone) => ({ ...zone, size: zone.size / factor }));
    return finer ? `grading.${axis}=${JSON.stringify(finer)}` : [];
  });
  const layer = !pml
    ? []
    : [typeof pml === "number" ? `pml=${scaled(pml)}` : `pml.cells=${scaled(pml.cells)}`];
  const ratios = counts.slice(1).map((count, i) => count / counts[i]);
  const refine = `refine=${ratios.length > 0 ? `[${ratios}]` : null}`;
  return [`cells=[${own.map(scaled)}]`, ...zones, ...layer, refine].map(
    (change) => `mesh.box.${change}`,
  );
}
