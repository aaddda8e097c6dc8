/** What a monitor wants drawn in the report, as plain data in SI units. */
export type Plot = LinePlot | ImagePlot;

export interface Axis {
  label: string;
  /** Such as "V/m". The report picks a prefix for the units that take one. */
  unit?: string;
  logarithmic?: boolean;
  /** On a polar chart's x: where 0° lies. From the top it runs clockwise, from the right the other way. */
  zero?: "top" | "right";
}

export interface Series {
  name: string;
  x: ArrayLike<number>;
  /** The line breaks at NaN. */
  y: ArrayLike<number>;
  dashed?: boolean;
  /** Markers with no line between them, as for measured data. */
  dots?: boolean;
  /** For one of a family of curves: its place from 0 to 1, which gives its colour. */
  shade?: number;
}

export interface LinePlot {
  kind: "lines";
  /**
   * Curved axes to draw it on. "polar": x is the angle in degrees and y the radius. "smith": x and y
   * are the real and imaginary parts of a reflection coefficient. Straight axes suit both too.
   */
  chart?: "polar" | "smith";
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
}

/** Where a slice cuts part of the device. */
export interface Outline {
  kind: "material" | "conductor" | "port" | "source" | "pml";
  /** For what lies off the slice, and is projected onto it. */
  dashed?: boolean;
  /** x₀, y₀, x₁ and y₁ of each segment, on the plot's axes. */
  segments: ArrayLike<number>;
}

export interface ImagePlot {
  kind: "image";
  title: string;
  x: Axis & { range: readonly [number, number] };
  y: Axis & { range: readonly [number, number] };
  colour: Axis;
  columns: number;
  /** Row after row, from the lowest y. NaN is left blank. */
  values: ArrayLike<number>;
  outlines?: Outline[];
}
