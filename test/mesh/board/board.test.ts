import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { addInit } from "../../../src/cli/init.ts";
import { addMesh } from "../../../src/cli/mesh.ts";
import { identify } from "../../../src/case/resume/identity.ts";
import { simplify } from "../../../src/mesh/board/simplify.ts";
import { union } from "../../../src/mesh/layout/clip.ts";
import { circle, stroke } from "../../../src/mesh/layout/figures.ts";
import { distanceToAny, sidesOf, sizeOf } from "../../../src/mesh/layout/plane.ts";
import { readCase } from "../../../src/node/case-file.ts";
import { nodePlatform } from "../../../src/node/platform.ts";
import { Condition } from "../../../src/physics/problem.ts";
import { callCommand } from "../../support/cli.ts";
import { assertClose } from "../../support/close.ts";
import { ROOT } from "../../support/needs.ts";
import { bytes, gerber, measured, microstrip } from "./support.ts";

const LINE = {
  shapes: [
    {
      points: [
        [-6, 0],
        [6, 0],
      ],
      width: 2,
    },
  ],
};
const feed = (at, more = {}) => ({
  feeds: [{ name: "in", at, from: "ground", to: "top", ...more }],
});

describe("simplified copper", () => {
  it("has two sides at most for a round end, with its width and about its area", () => {
    const round = [stroke([0, 0], [8, 6], 1)];
    const [ring] = simplify(round, 0.3);
    assert.ok(ring.length <= 6);
    assertClose(sizeOf([ring]) / sizeOf(round), 1, 0.01);
    assertClose(distanceToAny(sidesOf([ring]), [4, 3]), 0.5, 0.005);
  });

  it("keeps a gap that is narrower than the detail", () => {
    const pads = simplify([circle([0, 0], 2), circle([2.05, 0], 2)], 0.3);
    assert.equal(union(pads).length, 2);
    assert.ok(pads.every(({ length }) => length < 16));
  });
});

describe("a board", () => {
  it("has its copper pec, its walls absorbing, and a port across the trace at each feed", async () => {
    const { plan, size } = await measured(
      microstrip(LINE, feed([-6, 0.3]), { monitors: [{ type: "s-parameters", frequencies: 3e9 }] }),
    );
    assertClose([size.top, size.ground, size.core, size.in], [24, 400, 400, 2], 1e-9);
    const { mesh, conditions, ports } = plan.problem;
    const conditionsOn = (name) => [
      ...new Set(
        Array.from(
          mesh.surfaces.find((one) => one.name === name).faces,
          (face) => conditions[face],
        ),
      ),
    ];
    assert.deepEqual(["top", "ground", "zmax"].map(conditionsOn), [
      [Condition.pec],
      [Condition.pec],
      [Condition.absorbing],
    ]);
    assert.deepEqual([ports.length, plan.warnings], [1, []]);
  });

  it("takes the case's own boundaries first, gaps for components, and a crop", async () => {
    const shapes = [
      ...LINE.shapes,
      { min: [-1, -2], max: [0, 2], hole: true },
      { name: "chip", min: [-2, -0.5], max: [1, 0.5] },
    ];
    const boundaries = [{ type: "impedance", surface: "top", resistance: 1 }, { type: "pec" }];
    const { plan, size } = await measured(
      microstrip({ shapes }, { crop: { min: [-4, -5], max: [20, 5] } }, { boundaries }),
    );
    assertClose([size.top, size.chip, size.core], [18, 1, 140], 1e-9);
    assert.equal(plan.problem.sheets.length, 1);
    assert.ok(!plan.problem.conditions.includes(Condition.absorbing));
  });

  it("closes a crack in a plane, but keeps a narrow gap between two pieces and warns of it", async () => {
    const slit = { shapes: [{ min: [0, -20], max: [0.003, -8], hole: true }] };
    const [cracked, parted] = [
      await measured(microstrip(slit)),
      await measured(
        microstrip({
          shapes: [
            { min: [-5, -5], max: [0, 0] },
            { min: [0.003, 0.003], max: [5, 5] },
          ],
        }),
      ),
    ];
    assertClose([cracked.size.top, cracked.warnings.length], [400, 0], 1e-6);
    assert.match(parted.warnings.join(), /gap or a sliver of only 0\.004/);
  });

  it("refuses a feed that misses its trace or is shorted, and says where to go", async () => {
    const vias = [{ at: [3, 0], diameter: 0.4 }];
    const faults = [
      [
        feed([2, 3]),
        /feeds\[0\]\.at: Layer "top" has no copper at \(2, 3\).* 2 away: it is 2 wide, at \(2, 0\)/,
      ],
      [{ ...feed([3, 0.5]), vias }, /The via at \(3, 0\) would short/],
      [feed([0, 0], { width: 5 }), /smaller "width"/],
      [feed([0, 0], { from: "groud" }), /feeds\[0\]\.from: .*Did you mean "ground"/],
      [{ frequency: 3e12 }, /too large to mesh/],
    ];
    for (const [board, message] of faults)
      await assert.rejects(measured(microstrip(LINE, board)), { message });
  });

  it("moves holes that miss their pads if only one offset fits, and else names one", async () => {
    const top = { file: bytes(gerber("%ADD10C,3*%D10*X-500Y0D03*X0Y500D03*X400Y-300D03*")) };
    const drill = (holes) => ({ drill: bytes(`M48\nMETRIC\nT1C0.4\n%\nT1\n${holes}\nM30\n`) });
    const { size, warnings } = await measured(
      microstrip(top, drill("X95.Y50.\nX100.Y55.\nX104.Y47.")),
    );
    assert.match(warnings.join(), /miss their pads.*offset: \[-100, -50\]/);
    // Each is the triangle with a circle's inductance, whose side is 2.371 radii.
    assertClose(400 - size.core, 3 * (Math.sqrt(3) / 4) * (2.371 * 0.2) ** 2, 1e-3);
    await assert.rejects(
      measured(microstrip(top, drill("X95.Y50."))),
      /another origin.*offset: \[-100, -50\]/,
    );
  });
});

describe("a folder of a board's files", () => {
  let folder;
  before(() =>
    cpSync(
      `${ROOT}/examples/board`,
      join((folder = mkdtempSync(join(tmpdir(), "board-"))), "cam"),
      { recursive: true },
    ),
  );
  after(() => rmSync(folder, { recursive: true }));

  it("gives a case by init, whose layers mesh draws, and which knows its drill file's contents", async () => {
    await callCommand(addInit, folder, "init", "cam");
    const options = readCase(join(folder, "case.yaml"), ["mesh.board.air=2"]);
    assertClose(
      options.mesh.board.feeds.flatMap(({ at }) => at),
      [2, 3, 18, 3],
      0.1,
    );
    const { out } = await callCommand(addMesh, folder, "mesh", "case.yaml");
    assert.match(out, /vias[^]*The picture is in case\.svg/);
    assert.match(
      readFileSync(join(folder, "case.svg"), "utf8"),
      /port2[^]*Layer top[^]*Layer bottom/,
    );

    options.mesh.board.drill = join(folder, "cam", "holes.drl");
    const before = identify(options, nodePlatform);
    writeFileSync(options.mesh.board.drill, "M48\nM30\n");
    assert.notDeepEqual(identify(options, nodePlatform), before);
  });
});
