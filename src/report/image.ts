/** An image in colour, with its outlines and its colour bar. */
import type { ImagePlot, Outline } from "../solver/plot.ts";
import { type Attributes, tag } from "../output/markup.ts";
import { type Box, frame, inBox, MARGIN, tickWidth } from "./frame.ts";
import { labelled } from "./marks.ts";
import { colourImage, shadowImage } from "./png.ts";
import { extent, fitScale } from "./scale.ts";
import { CHARACTER_WIDTH, type Position, svg, text, turnedText } from "./svg.ts";

/** They stand out against every colour of the images' scale. */
const OUTLINES: Record<Outline["kind"], Attributes> = {
  material: { stroke: "#fff", "stroke-width": 1 },
  conductor: { stroke: "#ff9d45", "stroke-width": 2 },
  port: { stroke: "#ff3b6b", "stroke-width": 3 },
  source: { stroke: "#ff7bf0", "stroke-width": 2 },
  pml: { stroke: "#bbb", "stroke-width": 1, "stroke-dasharray": "2 3" },
  arrow: { stroke: "#fff", "stroke-width": 1.2 },
  axis: { stroke: "#888", "stroke-width": 1.2 },
};

/** Lengths in the SVG's units. */
const SIZE = { least: 70, colourBar: 116 };

const RAMP = Array.from({ length: 255 }, (_, i) => i / 254);

export function drawImage(plot: ImagePlot, whole: number): string {
  const { light, columns } = plot;
  const [spanX, spanY] = [plot.x, plot.y].map(({ range }) => range[1] - range[0]);
  const left = MARGIN.label + 4 * CHARACTER_WIDTH;
  const { least } = SIZE;
  const tallest = 0.5 * whole;
  const room = whole - left - SIZE.colourBar;
  // Lengths are to scale, unless that would leave a sliver.
  const aspect = plot.x.unit === plot.y.unit ? spanX / spanY : room / tallest;
  const width = Math.round(Math.max(Math.min(room, tallest * aspect), least));
  const height = Math.round(Math.max(Math.min(tallest, room / aspect), least));
  const box = { x: left + (room - width) / 2, y: MARGIN.top, width, height };
  const most = Math.max(height / 32, 3);
  const x = fitScale(plot.x, plot.x.range, { most: width / 50 });
  const y = fitScale(plot.y, plot.y.range, { most });
  const place = (first: number, second: number): Position =>
    inBox(box, x.share(first), y.share(second));

  const [low, high] = extent(plot.colour, [plot.values]);
  const isRatio = plot.colour.logarithmic || plot.colour.unit?.startsWith("dB");
  const colour = fitScale(plot.colour, isRatio ? [low, high] : [Math.min(low, 0), high || 1], {
    most,
  });
  const bar = { ...box, x: box.x + width + 16, width: 14 };
  const scales = light ? [colour] : [colour, x, y];
  return svg(
    { title: plot.title, width: whole, height: box.y + height + MARGIN.bottom, scales },
    image(box, colourImage(plot.values, columns, colour.share)),
    light ? image(box, shadowImage(light, columns)) : "",
    ...(plot.outlines ?? []).map(({ kind, dashed, segments }) => {
      const d = Array.from(
        { length: segments.length / 2 },
        (_, i) => "ML"[i % 2] + place(segments[2 * i], segments[2 * i + 1]),
      );
      const style = { ...OUTLINES[kind], ...(dashed && { "stroke-dasharray": "4 4" }) };
      return tag("path", { class: "outline", ...style, d: d.join("") });
    }),
    ...(light ? [] : frame(box, x, y, false)),
    ...labelled(plot.marks, { place, holds: (at) => at[0] > 0 && at[0] < bar.x }),
    image(bar, colourImage(RAMP, 1)),
    ...colour.ticks.map((tick) =>
      text(bar.x + 19, inBox(bar, 0, tick.share)[1] + 4, "start", tick.text),
    ),
    turnedText(bar.x + 38 + tickWidth(colour), box.y + height / 2, colour.label),
  );
}

function image(box: Box, href: string): string {
  return tag("image", { ...box, preserveAspectRatio: "none", href });
}
