/** A board as the mesher takes it, with its files read. Lengths are in the mesh's unit. */
import type { Area, Point } from "../layout/plane.ts";

export interface BoardOptions {
  /** From the top down. */
  layers: readonly (CopperLayer | DielectricLayer)[];
  outline: Area;
  vias: readonly Via[];
  feeds: readonly Feed[];
  /** How far the air reaches from the board. */
  air: { above: number; below: number; around: number };
  /** In vacuum, at the top of the band. */
  wavelength: number;
  cellsPerWavelength: number;
  /** Divides the size of every cell. */
  refinement: number;
  /** How far simplifying may move an edge. By default it follows from the wavelength and the traces. */
  detail?: number;
}

export interface CopperLayer {
  type: "copper";
  name: string;
  copper: Area;
  /** Surfaces of their own in this layer, for components and ports across a gap. */
  patches: readonly Patch[];
}

export interface Patch {
  name: string;
  area: Area;
}

export interface DielectricLayer {
  type: "dielectric";
  name: string;
  thickness: number;
  /** Of refraction. */
  index: number;
}

/** `from` and `to` count in `layers`. */
export interface Via {
  at: Point;
  /** The other end of a slot. */
  end?: Point;
  diameter: number;
  from: number;
  to: number;
}

export interface Feed {
  name: string;
  at: Point;
  from: number;
  to: number;
  /** By default, that of the trace. */
  width?: number;
  /** Of the trace, in degrees from the x axis. */
  angle?: number;
}

export const VIAS = "vias";
export const AIR = "air";

/** The height of the bottom of each layer, with the board's at 0. */
export function heightsOf(layers: BoardOptions["layers"]): number[] {
  const thicknesses = layers.map((layer) => (layer.type === "dielectric" ? layer.thickness : 0));
  return layers.map((_, i) => thicknesses.slice(i + 1).reduceRight((sum, one) => sum + one, 0));
}

/** Whether a via or a feed reaches a layer. */
export function spans({ from, to }: { from: number; to: number }, layer: number): boolean {
  return (layer - from) * (layer - to) <= 0;
}
