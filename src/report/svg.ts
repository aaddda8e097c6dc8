/** What all figures are drawn with. Lengths are in the units of the SVG, which the page scales. */
import { escapeText, tag } from "../output/markup.ts";

export const WIDTH = 560;

/** From the top left corner. */
export type Position = readonly [left: number, top: number];

/** The axes of a line plot. */
export interface Chart {
  height: number;
  /** The grid, the frame and their labels. */
  backdrop: string[];
  /** Not finite for a point that cannot be drawn. */
  place(x: number, y: number): Position;
}

export function svg(title: string, height: number, ...children: string[]): string {
  const viewBox = `0 0 ${WIDTH} ${height}`;
  return tag("svg", { viewBox, role: "img", "aria-label": title }, ...children);
}

export function text(
  x: number,
  y: number,
  anchor: string,
  content: string,
  style?: "minor",
): string {
  const attributes = { x: rounded(x), y: rounded(y), "text-anchor": anchor, class: style };
  return tag("text", attributes, escapeText(content));
}

/** The path through `count` positions. It breaks where one is not finite. */
export function polyline(count: number, position: (index: number) => Position): string {
  let path = "";
  let penDown = false;
  for (let i = 0; i < count; i++) {
    const [left, top] = position(i).map(rounded);
    const isDrawn = Number.isFinite(left + top);
    // "h0" makes a dot of a point that stands alone.
    if (isDrawn) path += penDown ? `L${left} ${top}` : `M${left} ${top}h0`;
    penDown = isDrawn;
  }
  return path;
}

export function rounded(length: number): number {
  return Math.round(10 * length) / 10;
}
