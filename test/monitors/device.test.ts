import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { planCase } from "../../src/case/plan.ts";
import { addRun } from "../../src/cli/run.ts";
import { outlinesOn } from "../../src/report/device/outlines.ts";
import { deviceSvg } from "../../src/report/device/picture.ts";
import { choosePlanes } from "../../src/report/device/planes.ts";
import { shapesOf } from "../../src/report/device/shapes.ts";
import { planeGrid } from "../../src/output/grid.ts";
import { nodeFiles } from "../../src/node/case-file.ts";
import { createSimulation } from "../../src/node/index.ts";
import { geometryOf } from "../../src/solver/geometry.ts";
import { callCommand } from "../support/cli.ts";
import { assertClose } from "../support/close.ts";
import { scratchPaths, textOf } from "../support/results.ts";

/** A patch on a thin substrate, far from the middle of the mesh. In millimetres. */
const PATCH = {
  mesh: {
    unit: "mm",
    box: {
      max: [40, 40, 20],
      cells: [4, 4, 2],
      shapes: [{ type: "box", name: "<b>&board", min: [0, 0, 0], max: [40, 40, 2] }],
      surfaces: [{ name: "patch", min: [10, 20, 2], max: [20, 30, 2] }],
    },
  },
  order: 1,
  threads: 1,
  materials: [{ region: "<b>&board", epsilon: 2.2 }],
  boundaries: [{ surface: ["patch", "zmin"], type: "pec" }, { type: "absorbing" }],
  sources: [
    {
      type: "dipole",
      at: [0.013, 0.024, 0.0007],
      moment: [0, 0, 1],
      signal: { type: "gaussian", width: 1e-10 },
    },
  ],
  time: { end: 1e-11 },
  monitors: [{ type: "probe", name: "far", at: [0.035, 0.005, 0.015] }],
};

const problemOf = async (options) => (await planCase(options, nodeFiles)).problem;

function lengthOf(coordinates, width) {
  let total = 0;
  for (let at = 0; at < coordinates.length; at += 2 * width) {
    const ends = coordinates.slice(at, at + 2 * width);
    total += Math.hypot(...ends.slice(width).map((x, i) => x - ends[i]));
  }
  return total;
}

describe("the picture of a device", () => {
  const scratch = scratchPaths();

  it("is cut through the source and the patch, not through the empty middle", async () => {
    const problem = await problemOf(PATCH);
    const { sections, slices } = choosePlanes(problem, shapesOf(problem, PATCH.monitors));
    assertClose(
      sections.map(({ at }) => at),
      [13, 24, 0.7],
      1e-12,
    );
    assert.deepEqual(slices, [sections[2], sections[0]]);
  });

  it("outlines what a slice cuts, and dashes the sheets that face it", async () => {
    const problem = await problemOf(PATCH);
    const lengths = (origin, u, v) => {
      const outlines = outlinesOn(problem, planeGrid(problem.mesh.bounds, { origin, u, v }));
      return Object.fromEntries(
        outlines.map(({ kind, dashed, segments }) => [
          dashed ? `dashed ${kind}` : kind,
          Number((1000 * lengthOf(segments, 2)).toFixed(3)),
        ]),
      );
    };
    // From y = 0 to 25 mm: the substrate's top, the ground, and half of the patch.
    assert.deepEqual(lengths([0.017, 0, 0], [0, 0.025, 0], [0, 0, 0.02]), {
      material: 25,
      conductor: 30,
    });
    assert.deepEqual(lengths([0, 0, 0.01], [0.04, 0, 0], [0, 0.04, 0]), { "dashed conductor": 40 });
  });

  it("follows curved faces, and finds no crease on a sphere", async () => {
    const shapes = [{ type: "sphere", name: "ball", center: [0.5, 0.5, 0.5], radius: 0.3 }];
    const materials = [{ region: "ball", epsilon: 2 }];
    const problem = await problemOf({
      mesh: { box: { cells: 6, shapes } },
      order: 2,
      materials,
      time: { end: 1 },
    });
    const [{ segments }] = outlinesOn(problem, planeGrid(problem.mesh.bounds, { normal: "z" }));
    assertClose(lengthOf(segments, 2) / (2 * Math.PI * 0.3), 1, 3e-3);
    const { vertices, interfaces, creases } = geometryOf(problem);
    const pointsOf = (list) => Array.from(list, (i) => [...vertices.subarray(3 * i, 3 * i + 3)]);
    for (const point of pointsOf(interfaces))
      assertClose(Math.hypot(...point.map((x) => x - 0.5)), 0.3, 1e-3);
    assertClose(lengthOf(pointsOf(creases).flat(), 3), 12, 1e-9);
  });

  it("names every part in the report, with users' text as text", async () => {
    const simulation = await createSimulation(PATCH);
    await simulation.run();
    const report = textOf(simulation.files()["report.html"]);
    simulation.dispose();
    for (const label of [
      "&#60;b&#62;&#38;board: ε = 2.2",
      "perfect conductor",
      "absorbing wall",
      "dipole",
      "far",
    ]) {
      assert.ok(report.includes(`>${label}</text>`), label);
    }
    assert.match(report, /\|E\| on z = 700 µm at[^]*class="outline"/);
    assert.doesNotMatch(report.replace(/href="[^"]*"/g, ""), /NaN|<b>/);
  });

  it("is all that --dry-run --picture writes, and only into an SVG file", async () => {
    const folder = scratch();
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, "case.json"), JSON.stringify(PATCH));
    const draw = (file) =>
      callCommand(addRun, folder, "run", "case.json", "--dry-run", "--picture", file);
    await draw("patch.svg");
    assert.deepEqual(fs.readdirSync(folder), ["case.json", "patch.svg"]);
    assert.equal(
      fs.readFileSync(join(folder, "patch.svg"), "utf8"),
      deviceSvg(await problemOf(PATCH), PATCH.monitors),
    );
    await assert.rejects(draw("case.json"), /must end in \.svg/);
  });
});
