import type { ImagePlot, LinePlot, Outline, Plot, Series } from "../solver/plot.ts";
import { type Attributes, escapeText, tag } from "../output/markup.ts";
import { colourImage } from "./png.ts";
import { polarChart, smithChart } from "./round-charts.ts";
import { extent, fitScale, type Scale } from "./scale.ts";
import { type Chart, polyline, rounded, svg, text, WIDTH } from "./svg.ts";
const MARGIN = { top: 10, right: 20, bottom: 44, label: 34, colourBar: 112 };
const CHARACTER_WIDTH = 7.5;

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/** They stand out against every colour of the images' scale. */
const OUTLINES: Record<Outline["kind"], Attributes> = {
  material: { stroke: "#fff", "stroke-width": 1 },
  conductor: { stroke: "#ff9d45", "stroke-width": 2 },
  port: { stroke: "#ff3b6b", "stroke-width": 3 },
  source: { stroke: "#ff7bf0", "stroke-width": 2 },
  pml: { stroke: "#bbb", "stroke-width": 1, "stroke-dasharray": "2 3" },
};

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function renderFigure(plot: Plot): string {
  return figure(plot.title, ...(plot.kind === "lines" ? drawLines(plot) : drawImage(plot)));
}

export function figure(title: string, ...markup: string[]): string {
  return tag("figure", {}, tag("figcaption", {}, escapeText(title)), ...markup);
}

function cartesianChart(plot: LinePlot): Chart {
  const [xs, ys] = [plot.series.map(({ x }) => x), plot.series.map(({ y }) => y)];
  const x = fitScale(plot.x, extent(plot.x, xs), { most: 8 });
  const y = fitScale(plot.y, extent(plot.y, ys), { most: 7, padded: true });
  const left = MARGIN.label + CHARACTER_WIDTH * Math.max(4, ...y.ticks.map((t) => t.text.length));
  const box = { x: left, y: MARGIN.top, width: WIDTH - left - MARGIN.right, height: 240 };
  return {
    height: heightWith(box),
    backdrop: frame(box, x, y, true),
    place: (first, second) => [across(box, x.share(first)), up(box, y.share(second))],
  };
}

const CHARTS = { cartesian: cartesianChart, polar: polarChart, smith: smithChart };

function drawLines(plot: LinePlot): string[] {
  const { series } = plot;
  const chart = CHARTS[plot.chart ?? "cartesian"](plot);
  // Dashed and dotted series repeat the colours of the solid ones, in order.
  const styleOf = ({ dashed, dots }: Series): string =>
    dots ? "dots" : dashed ? "dashed" : "solid";
  const strokes = series.map((one, index): Attributes => {
    const rank = series.slice(0, index).filter((other) => styleOf(other) === styleOf(one)).length;
    return {
      class: one.dots ? "line dots" : "line",
      stroke: one.shade === undefined ? COLOURS[rank % COLOURS.length] : shaded(one.shade),
      "stroke-dasharray": one.dashed ? "5 5" : undefined,
    };
  });
  const lines = series.flatMap(({ x, y, dots }, index) => {
    const d = polyline(x.length, (i) => chart.place(x[i], y[i]));
    const line = tag("path", { ...strokes[index], d: dots ? d.replace(/L([^LM]+)/g, "M$1h0") : d });
    if (plot.chart !== "smith") return line;
    return [line, tag("path", { ...strokes[index], class: "line dots", d: d.split("L")[0] })];
  });
  const keys = series.map(({ name, dots }, i) => {
    const stroke = tag("path", { ...strokes[i], d: dots ? "M13 4h0" : "M0 4H26" });
    return tag("span", {}, tag("svg", { viewBox: "0 0 26 8" }, stroke), escapeText(name));
  });
  const picture = svg(plot.title, chart.height, ...chart.backdrop, ...lines);
  const hasLegend = series.length > 1 || plot.chart !== undefined;
  return hasLegend ? [picture, tag("div", { class: "legend" }, ...keys)] : [picture];
}

/** From blue through green to red, at a lightness that stands out on white and on black. */
function shaded(share: number): string {
  return `hsl(${Math.round(250 * (1 - share))} 75% ${Math.round(55 - 17 * Math.sin(Math.PI * share))}%)`;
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
      plot.title,
      heightWith(box),
      image(box, Float64Array.from(plot.values, colour.share), plot.columns),
      ...(plot.outlines ?? []).map(({ kind, dashed, segments }) => {
        const d = Array.from({ length: segments.length / 2 }, (_, i) => {
          const [left, top] = [x.share(segments[2 * i]), y.share(segments[2 * i + 1])];
          return `${i % 2 === 0 ? "M" : "L"}${across(box, left)} ${up(box, top)}`;
        });
        const style = { ...OUTLINES[kind], ...(dashed && { "stroke-dasharray": "4 4" }) };
        return tag("path", { class: "outline", ...style, d: d.join("") });
      }),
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

function heightWith(box: Box): number {
  return box.y + box.height + MARGIN.bottom;
}

function image(box: Box, shares: ArrayLike<number>, columns: number): string {
  return tag("image", { ...box, preserveAspectRatio: "none", href: colourImage(shares, columns) });
}

function upright(x: number, y: number, content: string): string {
  return tag("g", { transform: `translate(${x} ${y}) rotate(-90)` }, text(0, 0, "middle", content));
}

function across(box: Box, share: number): number {
  return rounded(box.x + share * box.width);
}

function up(box: Box, share: number): number {
  return rounded(box.y + (1 - share) * box.height);
}
