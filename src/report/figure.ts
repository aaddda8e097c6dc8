import type { LinePlot, Plot, Series } from "../solver/plot.ts";
import { type Attributes, escapeText, tag } from "../output/markup.ts";
import { frame, inBox, MARGIN, shading, tickWidth } from "./frame.ts";
import { drawImage } from "./image.ts";
import { labelled } from "./marks.ts";
import { polarChart, smithChart } from "./round-charts.ts";
import { extent, fitScale } from "./scale.ts";
import { type Chart, polyline, type Position, svg, WIDTH } from "./svg.ts";

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/** A curve hides another if this share of its points lie within two lines' widths of the other's. */
const HIDING = { share: 0.9, distance: 3 };

/** What a page needs for the figures. `--paper` is the colour behind them. */
export const PLOT_STYLE = `
figure text { font-size: 13px; fill: currentColor; }
figure .minor { fill: #888; }
figure .mark, figure .minor { paint-order: stroke; stroke: var(--paper, Canvas); stroke-width: 3; stroke-linejoin: round; }
figure .round { display: block; max-width: 24rem; margin: auto; }
figure .frame { fill: none; stroke: #888; }
figure .grid { stroke: #8883; }
figure .line, figure .outline { fill: none; stroke-linejoin: round; stroke-linecap: round; }
figure .line { stroke-width: 1.6; }
figure .faint { stroke-width: 1; opacity: 0.55; }
figure .dots { stroke-width: 5; }
figure .legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 0 1rem; font-size: 13px; }
figure .legend svg { width: 26px; margin-right: 4px; vertical-align: middle; }
.reading, .reading-ring { position: fixed; z-index: 9; pointer-events: none; }
.reading { font: 13px/1.4 system-ui, sans-serif; white-space: pre; padding: 2px 6px; border: 1px solid #888; background: var(--paper, Canvas); }
.reading-ring { width: 8px; height: 8px; margin: -6px; border: 2px solid; border-radius: 50%; }`;

/** A `<figure>` of HTML. Its text has its true size where it is shown `width` pixels wide. */
export function renderFigure(plot: Plot, { width = WIDTH } = {}): string {
  const title = plot.unfinished ? `${plot.title} (unfinished)` : plot.title;
  return figure(
    title,
    ...(plot.kind === "lines" ? drawLines(plot, width) : [drawImage(plot, width)]),
  );
}

export function figure(title: string, ...markup: string[]): string {
  return tag("figure", {}, tag("figcaption", {}, escapeText(title)), ...markup);
}

function cartesianChart(plot: LinePlot, width: number): Chart {
  const [xs, ys] = [plot.series.map(({ x }) => x), plot.series.map(({ y }) => y)];
  const height = Math.round(0.46 * width);
  const x = fitScale(plot.x, extent(plot.x, xs), { most: width / 70 });
  const y = fitScale(plot.y, extent(plot.y, ys), { most: Math.max(height / 36, 4), padded: true });
  const left = MARGIN.label + tickWidth(y);
  const top = MARGIN.top * (plot.spans?.some(({ axis }) => axis === "x") ? 2 : 1);
  const box = { x: left, y: top, width: width - left - MARGIN.right, height };
  const spans = (plot.spans ?? []).flatMap((span) => shading(box, { x, y }[span.axis], span));
  return {
    width,
    height: box.y + box.height + MARGIN.bottom,
    scales: [x, y],
    backdrop: [...frame(box, x, y, true), ...spans],
    place: (first, second) => inBox(box, x.share(first), y.share(second)),
    holds: (at) => at[0] > left && at[0] < width && at[1] > top + 4 && at[1] < top + height - 4,
  };
}

const CHARTS = { cartesian: cartesianChart, polar: polarChart, smith: smithChart };

function drawLines(plot: LinePlot, width: number): string[] {
  const { title, series } = plot;
  const chart = CHARTS[plot.chart ?? "cartesian"](plot, width);
  const curves = series.map(({ x, y }) => Array.from(x, (at, i) => chart.place(at, y[i])));
  const drawn = series.map((one, index) => {
    // A family's curves are told apart by their shade.
    const earlier =
      one.shade === undefined && !one.dots && !one.faint ? series.slice(0, index) : [];
    const hidden = earlier.filter((_, other) => hides(curves[index], curves[other]));
    const gaps = Math.max(hidden.length, Number(one.dashed ?? 0));
    const stroke: Attributes = {
      class: `line${one.faint ? " faint" : ""}${one.dots ? " dots" : ""}`,
      stroke:
        one.shade === undefined
          ? COLOURS[(one.colour ?? index) % COLOURS.length]
          : shaded(one.shade),
      // Each further curve in one place has shorter dashes, so that all show.
      "stroke-dasharray": gaps > 0 ? `${8 / gaps} ${16 - 8 / gaps}` : undefined,
    };
    const name = hidden.length > 0 ? `${one.name} (on ${hidden[0].name})` : one.name;
    const key = tag("path", { ...stroke, d: one.dots ? "M13 4h0" : "M1 4H25" });
    const d = polyline(curves[index].length, (i) => curves[index][i]);
    return {
      rank: one.faint ? 0 : 1,
      line: tag("path", {
        ...stroke,
        d: one.dots ? d.replace(/L([^LM]+)/g, "M$1h0") : d,
        "data-name": one.name,
        "data-values": readings(one, curves[index], chart),
      }),
      key: tag("span", {}, tag("svg", { viewBox: "0 0 26 8" }, key), escapeText(name)),
    };
  });
  const picture = svg(
    { ...chart, title },
    ...chart.backdrop,
    ...drawn.toSorted((a, b) => a.rank - b.rank).map(({ line }) => line),
    ...labelled(plot.marks, chart, curves),
  );
  const isNamed = series.every(({ name }) => `${title} ${plot.y.label}`.includes(name));
  if (series.length < 2 && isNamed && !plot.chart) return [picture];
  return [picture, tag("div", { class: "legend" }, ...drawn.map(({ key }) => key))];
}

function hides(curve: Position[], other: Position[]): boolean {
  const near = curve.filter(
    (at, i) => Math.hypot(at[0] - other[i]?.[0], at[1] - other[i]?.[1]) < HIDING.distance,
  );
  return near.length > HIDING.share * other.length;
}

/** What the pointer shows at each point that is drawn. */
function readings({ x, y, notes }: Series, curve: Position[], { scales }: Chart): string {
  const texts: string[] = [];
  for (let i = 0; i < curve.length; i++) {
    if (!Number.isFinite(curve[i][0] + curve[i][1])) continue;
    texts.push(notes?.[i] ?? `${scales[0].read(x[i])};${scales[1].read(y[i])}`);
  }
  return texts.join("|");
}

/** From blue through green to red, at a lightness that stands out on white and on black. */
function shaded(share: number): string {
  return `hsl(${Math.round(250 * (1 - share))} 75% ${Math.round(55 - 17 * Math.sin(Math.PI * share))}%)`;
}
