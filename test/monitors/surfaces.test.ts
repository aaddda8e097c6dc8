/** Lists of surfaces, and sheets in odd places. */
import assert from "node:assert/strict";
import { planCase } from "../../src/case/plan.ts";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { orient } from "../../src/monitors/spectra/orient.ts";
import { outwardNormal } from "../../src/mesh/geometry.ts";
import { dot } from "../../src/base/vector.ts";
import { Z0 } from "../../src/physics/constants.ts";
import { reciprocalLattice } from "../../src/physics/diffraction.ts";
import { locator } from "../../src/solver/sites.ts";
import { lumped, sParameters } from "../ports/support.ts";
import { AT_HOME, Placement } from "../properties/placement.ts";
import { assertClose } from "../support/close.ts";
import { run } from "../support/tables.ts";

const signal = { type: "modulated", frequency: 2e8, bandwidth: 3.5e8 };
const periodic = { type: "periodic", surface: ["xmin", "xmax", "ymin", "ymax"] };
const across = (name, z) => ({ name, min: [0, 0, z], max: [0.25, 0.25, z] });
const column = { max: [0.25, 0.25, 1], cells: [1, 1, 4], surfaces: [across("middle", 0.5)] };
const flux = (name, surface, direction?) => ({
  type: "flux",
  name,
  surface,
  direction,
  frequencies: 2e8,
});

describe("a flux", () => {
  /** A current in the second cell of four. */
  const fed = (boundaries, monitors) => ({
    mesh: {
      box: {
        ...column,
        shapes: [{ type: "box", name: "feed", min: [0, 0, 0.25], max: [0.25, 0.25, 0.5] }],
      },
    },
    order: 3,
    boundaries: [periodic, ...boundaries],
    sources: [{ type: "current", region: "feed", density: [1, 0, 0], signal }],
    time: { end: 4e-8 },
    monitors,
  });

  it("counts a resistive wall in a list", async () => {
    const walls = [{ type: "impedance", surface: "zmin", resistance: Z0 }, { type: "absorbing" }];
    const { tables } = await run(fed(walls, [flux("both", ["zmin", "zmax"])]));
    // A slab of current sends (Z₀/2) (sin(kd/2)/k)² each way through a square metre.
    const k = (2 * Math.PI * 2e8) / 299792458;
    assertClose(tables.both.power, [Z0 * ((0.25 * Math.sin(k / 8)) / k) ** 2], 1e-4);
  });

  it("counts a wall of lossy metal in a list, and takes the inside from a perfect one", async () => {
    const walls = [
      { type: "conductor", surface: "zmin", conductivity: 100 },
      { type: "absorbing" },
    ];
    const monitors = [flux("metal", "zmin"), flux("open", "zmax"), flux("both", ["zmin", "zmax"])];
    const { metal, open, both } = (await run(fed(walls, monitors))).tables;
    assert.ok(metal.power[0] > 0.005 * open.power[0]);
    assertClose(both.power[0], metal.power[0] + open.power[0], 1e-12);

    const { problem } = await planCase(fed([], []));
    for (const [wall, way] of [
      ["zmin", 1],
      ["zmax", -1],
    ]) {
      for (const { face, sign } of orient(problem, ["middle", wall]))
        assertClose(sign * outwardNormal(problem.mesh, face)[2], way, 1e-12);
    }
  });

  it("refuses a list that has no inside", async () => {
    const { problem } = await planCase(fed([{ type: "absorbing" }], []));
    assert.throws(() => orient(problem, ["zmin", "middle", "zmax"]), /both sides.*"direction"/);
  });

  it("runs up the first of two axes that are equally near, whatever the round-off", async () => {
    for (const degrees of [45 - 1e-6, 45, 45 + 1e-6]) {
      const at = new Placement({ axis: [0, -1, 0], degrees, shift: [1.7, 0, 0], seed: 1 });
      const { problem } = await planCase({ mesh: at.mesh(boxMesh(column)), time: { end: 1 } });
      for (const { face, sign } of orient(problem, "middle"))
        assertClose(sign * dot(outwardNormal(problem.mesh, face), [1, 0, -1]), Math.SQRT2, 1e-6);
    }
  });
});

describe("diffraction orders", () => {
  it("are numbered alike whatever the order, the signs and the round-off of a cell's periods", () => {
    const lattice = (...periods) =>
      reciprocalLattice({ mesh: { periods }, metresPerUnit: 1 }, [0, 0, 1]).flat();
    assertClose(lattice([-1, 1 + 1e-9, 0], [1, 1 + 1e-9, 0]), lattice([1, 1, 0], [1, -1, 0]), 1e-6);
  });
});

describe("a sheet", () => {
  it("under a monitor is read before it for R, and beyond it for T and a flux", async () => {
    const { tables, warnings } = await run({
      mesh: { box: column },
      order: 3,
      boundaries: [
        periodic,
        { type: "absorbing" },
        { type: "impedance", surface: "middle", resistance: Z0 / 2 },
      ],
      sources: [{ type: "plane-wave", surface: "zmin", direction: "z", polarization: "x", signal }],
      time: { end: 4e-8 },
      monitors: [
        { type: "transmission", name: "shares", front: "middle", back: "middle", frequencies: 2e8 },
        flux("up", "middle"),
        flux("down", "middle", [0, 0, -1]),
      ],
    });
    const { shares, up, down } = tables;
    const incident = 0.25 ** 2 / (2 * Z0);
    const found = [
      shares.reflectance[0],
      shares.transmittance[0],
      up.power[0] / incident,
      down.power[0] / incident,
    ];
    assertClose(found, [0.25, 0.25, 0.25, -0.75], 1e-4);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /"up" lies on a sheet.*\(0, 0, 1\) points to/);
  });

  /** A lattice of strips at these x. */
  const strips = (places, boundaries, more = {}) => ({
    mesh: {
      box: {
        max: [1, 0.25, 1],
        cells: [4, 1, 4],
        surfaces: places.map((x) => ({ name: "strip", min: [x, 0, 0.25], max: [x, 0.25, 0.75] })),
      },
    },
    boundaries: [{ type: "absorbing", surface: ["zmin", "zmax"] }, ...boundaries],
    time: { end: 2e-8, step: 5e-11 },
    ...more,
  });
  const film = { type: "impedance", surface: "strip", resistance: 100 };

  it("on a periodic seam acts as it does inside the cell", async () => {
    const power = async (places, boundaries) => {
      const sources = [
        { type: "dipole", at: [places[0] + 0.25, 0.11, 0.43], moment: [0.3, 1, 0.2], signal },
      ];
      return (await run(strips(places, boundaries, { sources, monitors: [flux("out", "zmax")] })))
        .tables.out.power[0];
    };
    const inside = await power([0.5], [film, periodic]);
    assertClose((await power([0, 1], [film, { type: "periodic" }])) / inside, 1, 1e-6);
    assertClose((await power([0], [periodic, film])) / inside, 1, 1e-6);
  });

  it("on a periodic seam is refused if it is a port or a lumped element", async () => {
    const element = { type: "lumped", surface: "strip", direction: "y", resistance: 50 };
    await assert.rejects(
      planCase(strips([0, 1], [periodic, element])),
      /on the seam.*Shift the cell/,
    );
    await assert.rejects(
      planCase(strips([0, 1], [periodic], { ports: [lumped("strip", "y")] })),
      /on the seam/,
    );
  });
});

describe("gaps", () => {
  /** A line of Z₀/10 along z, with gaps in its top plate. */
  const line = (gaps, more) => ({
    mesh: {
      unit: "mm",
      box: {
        cells: [1, 1, 4],
        max: [10, 1, 8],
        surfaces: gaps.map(([x, X, z, Z], i) => ({
          name: `r${i}`,
          min: [x, 1, z],
          max: [X, 1, Z],
        })),
      },
    },
    order: 1,
    ports: ["zmin", "zmax"].map((end) => lumped(end, "y", { resistance: Z0 / 10 })),
    monitors: [sParameters(1e9, { excite: [1] })],
    ...more,
  });
  const sides = { type: "pmc", surface: ["xmin", "xmax"] };
  const inSeries = [
    [0, 10, 2, 4],
    [0, 10, 6, 8],
  ];

  it("of one lumped element each get its values", async () => {
    const resistor = (surface) => ({
      type: "lumped",
      surface,
      direction: "z",
      resistance: 100,
      capacitance: 1e-12,
    });
    for (const gaps of [
      inSeries,
      [
        [0, 3, 2, 4],
        [7, 10, 2, 4],
      ],
    ]) {
      const [listed, apart] = await Promise.all(
        [[resistor(["r0", "r1"])], [resistor("r0"), resistor("r1")]].map((items) =>
          planCase(line(gaps, { boundaries: [sides, ...items] })),
        ),
      );
      assert.deepEqual(new Set(listed.problem.sheets), new Set(apart.problem.sheets));
    }
  });

  it("are as long as their two halves where a periodic seam cuts them", async () => {
    const boundaries = [
      sides,
      { type: "periodic", surface: ["zmin", "zmax"] },
      { type: "lumped", surface: ["r0", "r1"], direction: "z", resistance: 100 },
    ];
    const { problem, warnings } = await planCase(
      line(
        [
          [0, 10, 0, 2],
          [0, 10, 6, 8],
        ],
        { boundaries, ports: [], monitors: [], initial: { E: [0, 1, 0] }, time: { end: 1e-9 } },
      ),
    );
    assertClose(
      problem.sheets.map(({ load }) => load.resistance),
      [(100 * 10) / 4],
      1e-9,
    );
    assert.deepEqual(warnings, []);
  });

  it("in series cannot be one port", async () => {
    const options = line(inSeries, { boundaries: [sides], ports: [lumped(["r0", "r1"], "z")] });
    await assert.rejects(planCase(options), /separate parts.*a port of its own/);
  });

  it("need no conductor where they run on into the next periodic cell", async () => {
    const warnings = async (boundaries) =>
      (
        await planCase({
          mesh: { box: column },
          boundaries,
          ports: [lumped("middle", "x")],
          initial: { E: [1, 0, 0] },
          time: { end: 1e-9 },
        })
      ).warnings;
    assert.deepEqual(await warnings([periodic]), []);
    const open = [{ type: "periodic", surface: ["ymin", "ymax"] }, { type: "pmc" }];
    assert.match((await warnings(open)).join(), /circuit is open/);
  });
});

describe("a point on a face", () => {
  const shapes = [{ type: "box", name: "half", min: [0, 0, 0], max: [0.25, 0.25, 0.5] }];
  const point = [0.1, 0.05, 0.5];

  it("is read in the lighter of two materials, whatever the numbering", async () => {
    for (let seed = 0; seed < 6; seed++) {
      const mesh = new Placement({ ...AT_HOME, seed }).mesh(boxMesh({ ...column, shapes }));
      const { problem } = await planCase({
        mesh,
        materials: [{ region: "half", epsilon: 4 }],
        time: { end: 1 },
      });
      const [element] = locator(problem)(point).elements;
      assert.equal(problem.materials[problem.materialOf[element]].epsilon, 1);
    }
  });

  it("is warned of if that is a sheet", async () => {
    const { warnings } = await planCase({
      mesh: { box: column },
      boundaries: [{ type: "pec", surface: "middle" }],
      time: { end: 1e-9 },
      monitors: [point, [0.1, 0.05, 0.501]].map((at) => ({ type: "probe", at })),
    });
    assert.deepEqual(
      warnings.flatMap((text) => /^(\S+),.* lies on a sheet/.exec(text)?.[1] ?? []),
      ["monitors[0]"],
    );
  });
});
