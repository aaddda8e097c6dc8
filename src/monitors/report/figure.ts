import type { ImagePlot, LinePlot, Plot, Series } from "../../solver/plot.ts";
import { type Attributes, escapeText, tag } from "../markup.ts";
import { colourImage } from "./png.ts";
import { extent, fitScale, type Scale } from "./scale.ts";

/** Lengths are in the units of the SVG, which the page scales. */
const WIDTH = 560;
const MARGIN = { top: 10, right: 20, bottom: 44, label: 34, colourBar: 112 };
const CHARACTER_WIDTH = 7.5;

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function renderFigure(plot: Plot): string {
  const drawing = plot.kind === "lines" ? drawLines(plot) : drawImage(plot);
  return tag("figure", {}, tag("figcaption", {}, escapeText(plot.title)), ...drawing);
}

function drawLines(plot: LinePlot): string[] {
  const { series } = plot;
  const [xs, ys] = [series.map(({ x }) => x), series.map(({ y }) => y)];
  const x = fitScale(plot.x, extent(plot.x, xs), { most: 8 });
  const y = fitScale(plot.y, extent(plot.y, ys), { most: 7, padded: true });
  const left = MARGIN.label + CHARACTER_WIDTH * Math.max(4, ...y.ticks.map((t) => t.text.length));
  const box = { x: left, y: MARGIN.top, width: WIDTH - left - MARGIN.right, height: 240 };
  // The dashed series repeat the colours of the solid ones, in order.
  const strokes = series.map(({ dashed = false }, index): Attributes => {
    const rank = series.slice(0, index).filter((other) => !other.dashed === !dashed).length;
    const stroke = COLOURS[rank % COLOURS.length];
    return { class: "line", stroke, "stroke-dasharray": dashed ? "5 5" : undefined };
  });
  const lines = series.map((one, i) => tag("path", { ...strokes[i], d: pathOf(one, box, x, y) }));
  const keys = series.map(({ name }, i) => {
    const stroke = tag(
      "svg",
      { viewBox: "0 0 26 8" },
      tag("path", { ...strokes[i], d: "M0 4H26" }),
    );
    return tag("span", {}, stroke, escapeText(name));
  });
  const picture = svg(plot, box, ...frame(box, x, y, true), ...lines);
  return series.length > 1 ? [picture, tag("div", { class: "legend" }, ...keys)] : [picture];
}

function pathOf(series: Series, box: Box, x: Scale, y: Scale): string {
  let path = "";
  let penDown = false;
  for (let i = 0; i < series.x.length; i++) {
    const [left, top] = [across(box, x.share(series.x[i])), up(box, y.share(series.y[i]))];
    const isDrawn = Number.isFinite(left + top);
    // "h0" makes a dot of a point that stands alone.
    if (isDrawn) path += penDown ? `L${left} ${top}` : `M${left} ${top}h0`;
    penDown = isDrawn;
  }
  return path;
}

function drawImage(plot: ImagePlot): string[] {
  const [spanX, spanY] = [plot.x, plot.y].map(({ range }) => range[1] - range[0]);
  const left = MARGIN.label + 5 * CHARACTER_WIDTH;
  const [room, tallest, least] = [WIDTH - left - MARGIN.colourBar, 260, 70];
  // Lengths are to scale, unless that would leave a sliver.
  const aspect = plot.x.unit === plot.y.unit ? spanX / spanY : room / tallest;
  const width = Math.round(Math.max(Math.min(room, tallest * aspect), least));
  const height = Math.round(Math.max(Math.min(tallest, room / aspect), least));
  const box = { x: left + (room - width) / 2, y: MARGIN.top, width, height };
  const x = fitScale(plot.x, plot.x.range, { most: width / 45 });
  const y = fitScale(plot.y, plot.y.range, { most: Math.max(height / 40, 3) });

  const [low, high] = extent(plot.colour, [plot.values]);
  const range = [plot.colour.logarithmic ? low : Math.min(low, 0), high || 1] as const;
  const colour = fitScale(plot.colour, range, { most: Math.max(height / 40, 3) });
  const bar = { ...box, x: box.x + width + 16, width: 14 };
  const ramp = Array.from({ length: 128 }, (_, i) => i / 127);
  const barLabel =
    bar.x + 40 + CHARACTER_WIDTH * Math.max(...colour.ticks.map((t) => t.text.length));
  return [
    svg(
      plot,
      box,
      image(box, Float64Array.from(plot.values, colour.share), plot.columns),
      ...frame(box, x, y, false),
      image(bar, ramp, 1),
      ...colour.ticks.map((tick) => text(bar.x + 19, up(bar, tick.share) + 4, "start", tick.text)),
      upright(barLabel, up(bar, 0.5), colour.label),
    ),
  ];
}

function frame(box: Box, x: Scale, y: Scale, withGrid: boolean): string[] {
  const bottom = box.y + box.height;
  const marks = [
    ...x.ticks.map(({ share }) => `M${across(box, share)} ${bottom}v${withGrid ? -box.height : 4}`),
    ...y.ticks.map(({ share }) => `M${box.x} ${up(box, share)}h${withGrid ? box.width : -4}`),
  ];
  const widest = CHARACTER_WIDTH * Math.max(4, ...y.ticks.map((tick) => tick.text.length));
  return [
    tag("path", { class: withGrid ? "grid" : "frame", d: marks.join("") }),
    tag("rect", { class: "frame", ...box }),
    ...x.ticks.map((tick) => text(across(box, tick.share), bottom + 18, "middle", tick.text)),
    ...y.ticks.map((tick) => text(box.x - 7, up(box, tick.share) + 4, "end", tick.text)),
    text(across(box, 0.5), bottom + 37, "middle", x.label),
    upright(box.x - widest - 18, up(box, 0.5), y.label),
  ];
}

function svg({ title }: Plot, box: Box, ...children: string[]): string {
  const viewBox = `0 0 ${WIDTH} ${box.y + box.height + MARGIN.bottom}`;
  return tag("svg", { viewBox, role: "img", "aria-label": title }, ...children);
}

function image(box: Box, shares: ArrayLike<number>, columns: number): string {
  return tag("image", { ...box, preserveAspectRatio: "none", href: colourImage(shares, columns) });
}

function text(x: number, y: number, anchor: string, content: string): string {
  return tag("text", { x, y, "text-anchor": anchor }, escapeText(content));
}

function upright(x: number, y: number, content: string): string {
  return tag("g", { transform: `translate(${x} ${y}) rotate(-90)` }, text(0, 0, "middle", content));
}

function across(box: Box, share: number): number {
  return Math.round(10 * (box.x + share * box.width)) / 10;
}

function up(box: Box, share: number): number {
  return Math.round(10 * (box.y + (1 - share) * box.height)) / 10;
}
