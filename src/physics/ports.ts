/** Ports: where waves are sent into a device, and measured as they come out. */
import type { Complex } from "../base/complex.ts";
import type { Vec3 } from "../base/vector.ts";

/**
 * One row and column of the scattering matrix: a lumped port, or one mode of a waveguide port. With e
 * its tangential E for V = 1 and g its n × H for I = 1, its voltage is V = ∫ E·g dA and its current is
 * I = ∫ (n × H)·e dA, so that V I is the power that enters the mesh. In one material g = e / ∫ |e|² dA.
 */
export interface Port extends PortWeights {
  /** Its place in the case's `ports`. */
  entry: number;
  /** V/I of the resistor or the guide behind it, in Ω. */
  resistance: number;
  mode?: WaveguideMode;
  /** On the last mode of a waveguide port: the lowest of those that it does not take. */
  omitted?: WaveguideMode;
  /** On the first mode: what the mode solver found worth telling. */
  warnings?: string[];
  continuation?: Continuation;
  /** Where `feed` flows, if not on `faces`. */
  feedFaces?: Uint32Array;
  /** How far the reference plane of S lies inside the mesh, in metres. */
  deembed?: number;
  /** The impedance that S refers to, if not the mode's own, in Ω. */
  reference?: number;
  /** If its row of S belongs to a conductor and not to its mode: that conductor's centre, in metres. */
  terminal?: Vec3;
}

/** The guide behind a port that no resistive sheet can end: see ports/continuation.ts. */
export interface Continuation {
  /** All of the port's surface, with what lies in a PML or in solid metal. */
  faces: Uint32Array;
  /** The length of its cells, in metres. */
  cell: number;
  /** How many of them lie between the port and the source current. */
  plain: number;
  /** Whether waves can leave it sideways. */
  isOpen: boolean;
}

/**
 * The arrays are laid out as [face][Bernstein coefficient][a, b], for the tangents from a face's
 * first corner in the mesh to the other two.
 */
export interface PortWeights {
  /** Both sides of those inside the mesh. */
  faces: Uint32Array;
  /** The weights of the traces of E in V, and of those of H in I. */
  voltage: Float64Array;
  current: Float64Array;
  /** The surface current that drives it, in A. With a signal of cos ωt, 1 W is available. */
  feed: Float64Array;
}

export interface WaveguideMode {
  /** The last two are those of a guide with several materials, or with a crystal. */
  family: "TEM" | "TE" | "TM" | "quasi-TEM" | "hybrid";
  /** The transverse wavenumber, in 1/m. A hybrid mode's is that in its densest material. */
  wavenumber: number;
  /**
   * ∫ |e|² dA of a TEM mode, whose line's impedance is the wave impedance over this. TE, TM and
   * hybrid modes have ∫ |e|² dA = 1.
   */
  squares?: number;
  /** Of a TEM mode: as in `ModeSample`. */
  currents?: Float64Array;
  /** Of a mode whose shape depends on the frequency. */
  table?: ModeTable;
  drawing?: ModeDrawing;
}

/** At each frequency, the weights of V and I are the port's own plus multiples of some corrections. */
export interface ModeTable {
  corrections: Pick<PortWeights, "voltage" | "current">[];
  /** By rising frequency. */
  samples: ModeSample[];
}

/** All of it is smooth in the frequency, also at a cut-off. Fields go as e^(iωt), and arrays are complex vectors. */
export interface ModeSample {
  frequency: number;
  /** n², for the effective index n. */
  square: Complex;
  /** nZ, in Ω. */
  impedance: Complex;
  /** Of a line: for I = 1, the current in each conductor but the ground. */
  currents: Float64Array;
  /** ∫ e·g dA with the g of the port's `feed`, which is the mode's at one frequency only. */
  coupling: Float64Array;
  /** The multiples of the corrections. */
  voltage: Float64Array;
  current: Float64Array;
}

/** Cubic triangles, with x, y and z of each Bernstein coefficient: of the position in metres, and of E in V/m for 1 W. */
export interface ModeDrawing {
  /** In Hz, if the shape depends on it. */
  frequency?: number;
  points: Float64Array;
  field: Float32Array;
  /** x, y and z of both ends of each edge of metal, and of each between materials. */
  metal: Float64Array;
  interfaces: Float64Array;
}

/** What drives the ports: exp(−((t − delay)/width)²), times a sine unless `carrier` is 0. */
export interface PortPulse {
  /** Hz. */
  carrier: number;
  /** Seconds. */
  width: number;
  delay: number;
  /** The highest frequency that matters, in Hz, if the pulse reaches far beyond it. */
  top?: number;
  /** What other monitors want of the first excitation: spectra need the fields to die away. */
  watchedFor?: "spectra" | "records";
  /** Whether the checks of settling count by how little they find. In runs from earlier releases, any two count alike. */
  weighsChecks?: boolean;
}

/** All that matters here of a `Source`. */
type Sources = readonly { ports?: Port[] }[];

/** A run has an excitation for each port that it drives. Each begins at t = 0, with no field. */
export function excitationCount({ sources }: { sources: Sources }): number {
  return drivenPorts(sources).length || 1;
}

/** In the order of the excitations. */
export function drivenPorts(sources: Sources): Port[] {
  return sources.flatMap(({ ports }) => ports ?? []);
}
