import { cross, scale, type Vec3 } from "../base/vector.ts";
import type { Host } from "../mesh/hosts.ts";
import { C0, Z0 } from "./constants.ts";
import { apply, type Expression, product, substitute, sum, variable } from "./expression.ts";
import { type Field, superpose, type VectorField, vectorField } from "./field.ts";
import { impedance, type Material, refractiveIndex } from "./material.ts";

export type Source = PlaneWave | IncidentField | Current | Dipole;

/** A source whose field comes from outside. */
export interface Incoming {
  /**
   * The faces that let it in: all absorbing faces if this is absent. Of a face inside the mesh,
   * this is the side with the total field, and the other side has the scattered field.
   */
  entrance?: Uint32Array;
  /** With `entrance`: 1 for each element on the side of the total field, and else 0. */
  totalField?: Uint8Array;
}

/** E = polarization · signal(t − direction·(x − origin)/c) */
export interface PlaneWave extends Incoming {
  type: "plane-wave";
  /** A unit vector. */
  direction: Vec3;
  /** V/m, at right angles to the direction. */
  polarization: Vec3;
  /** Metres. */
  origin: Vec3;
  /** What the wave travels in: it sets c and the ratio of E to H. */
  medium: Material;
  /** A function of t alone. */
  signal: Expression;
}

export interface IncidentField extends Incoming {
  type: "incident";
  field: Field;
}

/** J = density · signal, in A/m². */
export interface Current {
  type: "current";
  /** Cheapest when it does not depend on t. */
  density: VectorField;
  /** A function of t alone. */
  signal: Expression;
  /** Where it flows; everywhere if this is absent. */
  elements?: Uint32Array;
}

/** J = moment · signal · δ(x − at) */
export interface Dipole {
  type: "dipole";
  /** Metres. */
  at: Vec3;
  /** The current times the length, in A·m. */
  moment: Vec3;
  /** The elements that share it. */
  hosts: Host[];
  /** A function of t alone. */
  signal: Expression;
}

/** direction/c, in s/m. */
export function slowness({ direction, medium }: PlaneWave): Vec3 {
  return scale(direction, refractiveIndex(medium) / C0);
}

/** H = direction × E / Z, in A/m for a signal of 1. */
export function magneticAmplitude({ direction, polarization, medium }: PlaneWave): Vec3 {
  return scale(cross(direction, polarization), 1 / (Z0 * impedance(medium)));
}

function planeWaveField(wave: PlaneWave): Field {
  const delays = (["x", "y", "z"] as const).map((name, axis) =>
    product(slowness(wave)[axis], apply("subtract", variable(name), wave.origin[axis])),
  );
  const signal = substitute(wave.signal, "t", apply("subtract", variable("t"), sum(...delays)));
  return {
    E: vectorField((axis) => product(wave.polarization[axis], signal)),
    H: vectorField((axis) => product(magneticAmplitude(wave)[axis], signal)),
  };
}

/** The sum of all that comes in from outside. */
export function incidentField(sources: Source[]): Field {
  return superpose(
    sources.flatMap((source) => {
      if (source.type === "plane-wave") return [planeWaveField(source)];
      return source.type === "incident" ? [source.field] : [];
    }),
  );
}
