import type { Deriving } from "../base/derived.ts";
import type { Vec3 } from "../base/vector.ts";
import type { ConnectedMesh } from "../mesh/mesh.ts";
import type { SingularFunctions } from "./edges/table.ts";
import type { Field } from "./field.ts";
import type { Grading } from "./grading.ts";
import type { Pml } from "./pml.ts";
import type { Material } from "./material.ts";
import type { Port } from "./ports.ts";
import type { Sheet } from "./sheets.ts";
import type { Source } from "./sources.ts";

export const MAX_ORDER = 6;

/** Whether states hold doubles or floats. */
export type Precision = "double" | "single";

/** What holds on a face. */
export const Condition = {
  /** The field passes to the neighbour. */
  interior: 0,
  /** Perfect electric conductor: n × E = 0. */
  pec: 1,
  /** Perfect magnetic conductor: n × H = 0. */
  pmc: 2,
  /** Silver-Müller: only the incident field comes in. */
  absorbing: 3,
  /** A wall that is a port, or a sheet other than a metal. */
  impedance: 4,
} as const;

/** A mesh with its materials and the conditions on its faces: what sources are placed in. */
export interface Domain extends Deriving {
  /** Its `neighbours` join periodic faces too. */
  mesh: ConnectedMesh;
  /** The mesh's unit of length. */
  metresPerUnit: number;

  materials: Material[];
  /** For each element, its index in `materials`. */
  materialOf: Uint16Array;
  /** The formulas of graded materials. */
  gradings?: Grading[];
  /** In kg/m³, at a point of an element in metres. It is 0 in a material that has none. */
  densityAt?: (element: number, point: Vec3) => number;
  /** For each face, its `Condition`. A sheet has it on both sides; the outside is never interior. */
  conditions: Uint8Array;
  /** Faces that carry a current. A metal that no field gets through is `pec` in `conditions`; other sheets inside the mesh are `interior`. */
  sheets?: Sheet[];
  ports?: Port[];
  /** Whether the periodic faces follow the plane wave's angle. */
  oblique?: boolean;
}

/** A domain with all else that the operator depends on. */
export interface Discretisation extends Domain {
  /** The polynomial degree k. */
  order: number;
  /** Double by default. */
  precision?: Precision;
  pml?: Pml;
  /** Absent if it has no sharp edges, or if they are left plain. */
  edges?: SingularFunctions;
  /** Takes the tables of the elements in `edges`, which are dear, from the search for the step to the solver. */
  edgeTables?: { known: Map<number, Uint8Array[]>; keepsMore?: boolean };
  /**
   * At oblique incidence on a periodic cell, the wave's slowness a along the cell, in s/m. Time is
   * then t − a·x, in which the fields are plainly periodic.
   */
  slowness?: Vec3;
  /**
   * Whether the run was stored by a release that only sampled its sources: evenly in time for their band and
   * their spectra, and at the nodes for a current's density. It goes on as it began.
   */
  samplesSources?: boolean;
}

/** A case with every name resolved and every formula parsed, in SI units. */
export interface Problem extends Discretisation {
  sources: Source[];
  /** The fields at t = 0; zero if this is absent. */
  initial?: Field;
  /** What errors are measured against. */
  exact?: Field;
  /** Seconds. */
  endTime: number;
  /** Whether the case gave no end, so that `endTime` is only a limit and a monitor ends the run. */
  openEnded?: boolean;
  timeStep: "auto" | "cfl" | number;
  scheme?: "auto" | "lsrk54" | "lsrk134" | "lsrk234" | "lsrk254" | "lsrk354" | "multirate";
  /** The highest frequency that a source has or a monitor asks for, in Hz. */
  topFrequency?: number;
  /** A bound on the relative error that the automatic step adds to that frequency. */
  timeTolerance?: number;
  /** The problem without the guides that were added behind its ports, if it has any. */
  device?: Problem;
  bloch?: Bloch;
}

/** Bloch's condition F(x + p) = e^(−iK·p) F(x) for each period p, on fields that go as e^(iωt). */
export interface Bloch {
  /** In turns for each vector of the lattice, and K in rad/m. */
  k: Vec3;
  wavevector: Vec3;
  /** Where k lies on its path, if it has one. The corners are at whole numbers. */
  along?: number;
  /** Metres. They are spread over the cell, so that no mode has a node at all of them. */
  points: Vec3[];
  /** Whether the case has no sources of its own, so that dipoles at those points ring it. */
  ringsAll: boolean;
  /** With a second copy of the mesh for the imaginary part. Absent if all phases are whole turns. */
  complexProblem?(problem: Problem): Problem;
}

/** What the solver advances. Its first elements are the problem's own, and hold the real part. */
export function marched(problem: Problem): Problem {
  return problem.bloch?.complexProblem?.(problem) ?? problem;
}

/** What the user described. Its elements and faces keep their numbers in the whole problem. */
export function deviceOf(problem: Problem): Problem {
  return problem.device ?? problem;
}

/** The absorbing faces, through which an incident field comes in by default. */
export function inlets({ conditions }: Pick<Domain, "conditions">): number[] {
  const faces: number[] = [];
  conditions.forEach((condition, face) => {
    if (condition === Condition.absorbing) faces.push(face);
  });
  return faces;
}
