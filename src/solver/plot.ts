/** What a monitor wants drawn in the report, as plain data in SI units. */
export type Plot = LinePlot | ImagePlot;

export interface Axis {
  label: string;
  /** Such as "V/m". The report picks a prefix for the units that take one. */
  unit?: string;
  logarithmic?: boolean;
}

export interface Series {
  name: string;
  x: ArrayLike<number>;
  /** The line breaks at NaN. */
  y: ArrayLike<number>;
  dashed?: boolean;
}

export interface LinePlot {
  kind: "lines";
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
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
}
