/** A board's layers as they were meshed, each seen from above with its feeds and vias. */
import { type Vec3, vectorAt } from "../../base/vector.ts";
import type { ConnectedMesh, Surface } from "../../mesh/mesh.ts";
import { formatQuantity } from "../../output/labels.ts";
import { escapeText, tag } from "../../output/markup.ts";
import { fitScale } from "../scale.ts";
import { type Position, rounded, text, WIDTH } from "../svg.ts";

/** Lengths in the SVG's units. */
const FRAME = { left: 58, right: 24, above: 40, below: 44, tallest: 440 };

const COLOURS = {
  board: "#dfead7",
  copper: "#e3a45c",
  edge: "#8a5215",
  metal: "#222",
  feed: "#c2185b",
  gap: "#1565c0",
};

export interface Drawing {
  title: string;
  height: number;
  children: string[];
}

type Triangle = Vec3[];

/** There are none unless the mesh is a board's. */
export function layerDrawings(mesh: ConnectedMesh, metresPerUnit: number): Drawing[] {
  const having = (role: Surface["role"]): { name: string; triangles: Triangle[] }[] =>
    mesh.surfaces
      .filter((surface) => surface.role === role)
      .map(({ name = "", triangles }) => ({ name, triangles: grouped(mesh, triangles, 3) }));
  const layers = having("copper");
  if (layers.length === 0) return [];
  const dielectric = mesh.regions
    .filter(({ name }) => name !== "air")
    .flatMap(({ elements }) => [...elements]);
  const cells = grouped(
    mesh,
    dielectric.flatMap((element) => [...mesh.elements.subarray(4 * element, 4 * element + 4)]),
    4,
  );
  const points = [...cells, ...layers.flatMap(({ triangles }) => triangles)].flat();
  const [min, max] = [Math.min, Math.max].map((end) =>
    [0, 1].map((axis) => points.reduce((x, p) => end(x, p[axis]), points[0][axis])),
  );

  const { left, right, above, below, tallest } = FRAME;
  const zoom = Math.min((WIDTH - left - right) / (max[0] - min[0]), tallest / (max[1] - min[1]));
  const [width, depth] = [0, 1].map((axis) => zoom * (max[axis] - min[axis]));
  const start = left + (WIDTH - left - right - width) / 2;
  const place = ([x, y]: Vec3): Position => [
    start + zoom * (x - min[0]),
    above + zoom * (max[1] - y),
  ];
  const path = (lines: Vec3[][], end = ""): string =>
    lines
      .map((line) => `M${line.map((p) => place(p).map(rounded).join(" ")).join("L")}${end}`)
      .join("");
  const [across, upwards] = [width / 60, depth / 28].map((most, axis) =>
    fitScale(
      { label: "xy"[axis], unit: "m" },
      [min[axis] * metresPerUnit, max[axis] * metresPerUnit],
      { most: Math.max(most, 1) },
    ),
  );
  const bottom = above + depth;
  const axes = [
    ...across.ticks.map((tick) =>
      text(start + tick.share * width, bottom + 18, "middle", tick.text),
    ),
    ...upwards.ticks.map((tick) =>
      text(start - 6, bottom - tick.share * depth + 4, "end", tick.text),
    ),
    text(start + width / 2, bottom + 34, "middle", across.label),
    tag(
      "g",
      { transform: `translate(${rounded(start - 44)} ${rounded(above + depth / 2)}) rotate(-90)` },
      text(0, 0, "middle", upwards.label),
    ),
  ];

  return layers.map(({ name, triangles }) => {
    const z = triangles[0][0][2];
    const onLevel = (shapes: Vec3[][], corners: number): Vec3[][] =>
      shapes
        .map((shape) => shape.filter((p) => p[2] === z))
        .filter(({ length }) => length === corners);
    const labelled = (role: "feed" | "gap", corners: number): string[] =>
      having(role).flatMap(({ name, triangles }) => {
        const parts = onLevel(triangles, corners);
        if (parts.length === 0) return [];
        const [x, y] = parts
          .flat()
          .map(place)
          .reduce((a, b) => (b[1] < a[1] ? b : a));
        const style = {
          fill: COLOURS[role],
          stroke: COLOURS[role],
          "stroke-width": 4 - corners,
          "stroke-linecap": "round",
        };
        const label = {
          x: rounded(x),
          y: rounded(y - 6),
          "text-anchor": "middle",
          style: `fill:${COLOURS[role]}`,
        };
        return [tag("path", { d: path(parts), ...style }), tag("text", label, escapeText(name))];
      });
    const title = `Layer ${name}, at z = ${formatQuantity(z * metresPerUnit, "m", 4)}`;
    const vias = having("metal").flatMap(({ triangles }) => onLevel(triangles, 2));
    return {
      title,
      height: Math.round(bottom + below),
      children: [
        tag("path", { d: path(onLevel(cells, 3).map(anticlockwise), "Z"), fill: COLOURS.board }),
        tag("path", {
          d: path(triangles, "Z"),
          fill: COLOURS.copper,
          stroke: COLOURS.edge,
          "stroke-width": 0.25,
          "stroke-linejoin": "round",
        }),
        tag("path", {
          d: path(vias),
          stroke: COLOURS.metal,
          "stroke-width": 1.5,
          "stroke-linecap": "round",
        }),
        ...labelled("gap", 3),
        ...labelled("feed", 2),
        text(WIDTH / 2, 16, "middle", title),
        ...axes,
      ],
    };
  });
}

function grouped({ vertices }: ConnectedMesh, corners: ArrayLike<number>, count: number): Vec3[][] {
  return Array.from({ length: corners.length / count }, (_, i) =>
    Array.from({ length: count }, (_, k) => vectorAt(vertices, corners[count * i + k])),
  );
}

/** Triangles of opposite senses would cancel where they overlap in one path. */
function anticlockwise([a, b, c]: Triangle): Triangle {
  return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]) ? [a, b, c] : [a, c, b];
}
