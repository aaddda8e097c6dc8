import assert from "node:assert/strict";
import { readExample } from "../../examples/example.ts";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { wallsOf } from "../../src/physics/edges/walls.ts";
import { findWedges } from "../../src/physics/edges/wedges.ts";
import { plan, stripCase } from "./support.ts";

/** The exponents ν that a case's edges have, each with its number of segments. */
async function exponentsOf(options) {
  const { problem } = await plan(options);
  const counts = {};
  for (const { exponent } of findWedges({ mesh: problem.mesh, walls: wallsOf(problem) }))
    counts[exponent.toFixed(3)] = (counts[exponent.toFixed(3)] ?? 0) + 1;
  assert.equal(problem.edges !== undefined, Object.keys(counts).length > 0);
  return counts;
}

const strip = (boundary) => stripCase({ boundaries: [{ surface: "strip", ...boundary }] });
const body = (shape, more = {}, mesh = {}) => ({
  mesh: { box: { min: [-1, -1, -1], max: [1, 1, 1], cells: 4, shapes: [shape] }, ...mesh },
  ...more,
});
const CUBE = { type: "box", name: "body", min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] };

describe("sharp edges", () => {
  it("are the rims of conducting sheets, perfect or not", async () => {
    for (const boundary of [
      { type: "pec" },
      { type: "pmc" },
      { type: "conductor", conductivity: 5.8e7 },
      { type: "conductor", conductivity: 5.8e7, thickness: 35e-6 },
      { type: "impedance", resistance: 100 },
    ])
      assert.deepEqual(await exponentsOf(strip(boundary)), { "0.500": 6 }, boundary.type);
    assert.deepEqual(await exponentsOf(strip({ type: "impedance", resistance: 1e5 })), {});
  });

  it("are the edges of solid metal, be it a hole or a material", async () => {
    assert.deepEqual(await exponentsOf(body({ ...CUBE, hole: true })), { 0.667: 24 });
    const made = (conductivity) => body(CUBE, { materials: [{ region: "body", conductivity }] });
    assert.deepEqual(await exponentsOf(made(5.8e7)), { 0.667: 24 });
    assert.deepEqual(await exponentsOf(made(0.01)), {});
  });

  it("include a rim that lies in a plane of symmetry", async () => {
    const surfaces = [{ name: "strip", min: [0, 0, 0], max: [0.5, 1, 0] }];
    const boundaries = [{ type: "pec", surface: "strip" }, { type: "pmc" }];
    const counts = await exponentsOf({ mesh: { box: { cells: 2, surfaces } }, boundaries });
    assert.deepEqual(counts, { "0.500": 2 });
  });

  it("are not the facets of a smooth body, straight or curved", async () => {
    const ball = { type: "sphere", name: "body", center: [0, 0, 0], radius: 0.6, hole: true };
    const rod = {
      type: "cylinder",
      name: "body",
      from: [0, 0, -1],
      to: [0, 0, 1],
      radius: 0.6,
      hole: true,
    };
    for (const shape of [ball, rod])
      for (const curved of [false, true])
        assert.deepEqual(await exponentsOf(body(shape, {}, { curved })), {});
  });

  it("are not the rims of a port between plates that have none", async () => {
    const surfaces = [{ name: "feed", min: [0.5, 0.25, 0], max: [0.5, 0.75, 1] }];
    const ports = [{ type: "lumped", surface: "feed", direction: "z" }];
    assert.deepEqual(await exponentsOf({ mesh: { box: { cells: 4, surfaces } }, ports }), {});
  });

  it("get no functions and no cells of their own with edges: plain", async () => {
    const { problem, mesh } = await plan({
      ...readExample("notch"),
      edges: "plain",
    });
    assert.equal(problem.edges, undefined);
    assert.equal(mesh.elements.length / 4, 6 * 7 * 9 * 3);
  });
});

describe("the cells at sharp edges", () => {
  const notch = readExample("notch");
  const linesOf = ({ vertices }, axis) =>
    [...new Set(vertices.filter((_, i) => i % 3 === axis))].sort((a, b) => a - b);
  const after = (lines, x) => lines[lines.findIndex((line) => Math.abs(line - x) < 1e-9) + 1] - x;

  it("are twice the height across a microstrip, and long along it, with no warning", async () => {
    const { mesh, warnings } = await plan(notch);
    const [x, y, z] = [0, 1, 2].map((axis) => linesOf(mesh, axis));
    for (const size of [after(x, 0.3), after(y, 0.3), after(y, 12.3), after(z, 0.254)])
      assert.ok(Math.abs(size - 0.508) < 1e-3, `${size}`);
    assert.ok(Math.abs(after(x, -0.3) - 0.6) < 1e-9 && after(y, y[y.indexOf(0.3) + 1]) > 2);
    x.forEach((line, i) => assert.ok(Math.abs(line + x.at(-1 - i)) < 1e-6));
    assert.deepEqual([...mesh.warnings, ...warnings], []);
  });

  it("are as small as a slot between two strips, and follow grading.edges", async () => {
    const surfaces = [0, 0.52].map((x) => ({
      name: "strip",
      min: [x, 0, 0.5],
      max: [x + 0.48, 1, 0.5],
    }));
    for (const edges of [1, 0.5]) {
      const box = { cells: 2, surfaces, grading: { edges } };
      const { mesh } = await plan({
        mesh: { box },
        boundaries: [{ type: "pec", surface: "strip" }],
      });
      assert.ok(Math.abs(after(linesOf(mesh, 2), 0.5) - 0.04 * edges) < 1e-9);
    }
  });

  it("are warned of, with the place and the size, in a mesh that is given or has a fixed step", async () => {
    const given = { ...notch, mesh: { ...boxMesh(notch.mesh.box), warnings: [], unit: "mm" } };
    for (const options of [given, { ...notch, time: { step: 1e-13 } }]) {
      const { warnings } = await plan(options);
      assert.match(
        warnings[0],
        /edge near \(-?[\d.]+, -?[\d.]+, [\d.]+\) are too large.* 0\.(51|6) would do/,
      );
    }
  });
});
