import assert from "node:assert/strict";
import { norm, subtract } from "../../src/base/vector.ts";
import { connect } from "../../src/mesh/connect.ts";
import { outsideFaces } from "../../src/mesh/face-match.ts";
import { parseMesh } from "../../src/mesh/formats/read.ts";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { faceCentroid } from "../../src/mesh/geometry.ts";
import { selectSurfaces } from "../../src/mesh/groups.ts";
import { joinPeriodicFaces, periodicFaces } from "../../src/mesh/periodic.ts";
import { assertClose } from "../support/close.ts";
import { assertRefused, BAR_FILES } from "../support/mesh-files.ts";

const facesOf = (mesh, names) => selectSurfaces(mesh, names).flatMap(({ faces }) => [...faces]);

function mapped(cells, map) {
  const mesh = boxMesh({ cells });
  for (let at = 0; at < mesh.vertices.length; at += 3) {
    mesh.vertices.set(map(...mesh.vertices.subarray(at, at + 3)), at);
  }
  return connect(mesh);
}

/** The size of each component of the step from a face to its partner. */
function step(mesh, face) {
  assert.equal(mesh.neighbours[mesh.neighbours[face]], face);
  const [from, to] = [face, mesh.neighbours[face]].map((side) => faceCentroid(mesh, side));
  return subtract(to, from).map(Math.abs);
}

describe("periodic faces", () => {
  it("are joined on all sides of a sheared box, also one cell thick", () => {
    for (const cells of [1, [3, 1, 2]]) {
      const mesh = mapped(cells, (x, y, z) => [2 * x + y / 2 + 1e3, y, 3 * z]);
      const before = mesh.neighbours.slice();
      const joined = joinPeriodicFaces(mesh, outsideFaces(mesh));
      assert.deepEqual(mesh.neighbours, before);
      assert.deepEqual(outsideFaces(joined), []);
      assert.equal(joined.periods.length, 3);
      for (const [side, period] of [
        ["xmin", [2, 0, 0]],
        ["ymax", [0.5, 1, 0]],
        ["zmin", [0, 0, 3]],
      ]) {
        for (const face of facesOf(mesh, side)) assertClose(step(joined, face), period, 1e-12);
      }
    }
  });

  it("are joined on curved sides, in nanometres", () => {
    const mesh = mapped(4, (x, y, z) => [1e-9 * (x + y * y + z / 3), 1e-9 * y, 1e-9 * z]);
    const faces = facesOf(mesh, ["xmin", "xmax"]);
    const joined = joinPeriodicFaces(mesh, faces);
    for (const face of faces) assertClose(step(joined, face), [1e-9, 0, 0], 1e-22);
  });

  it("come from a file's $Periodic", () => {
    const mesh = connect(parseMesh(BAR_FILES["gmsh-4-binary.msh"], "bar.msh"));
    const faces = periodicFaces(mesh);
    const onSide = (face) => [0, 1].includes(faceCentroid(mesh, face)[1]);
    assert.deepEqual([...faces], outsideFaces(mesh).filter(onSide));
    const joined = joinPeriodicFaces(mesh, faces);
    for (const face of faces) assertClose(step(joined, face), [0, 1, 0], 1e-12);
    const all = joinPeriodicFaces(mesh, outsideFaces(mesh));
    assertClose(all.periods.map(norm).sort(), [1, 1, 2], 1e-12);
  });

  it("are refused where they do not match, with the place", () => {
    const mesh = mapped(2, (x, y, z) => [x, y + (x === 1 && y === 0.5 && z === 0.5) / 10, z]);
    const message = /element \d+ at \(0, .* on surface "xmin" \(tag 1\) has no periodic partner/;
    assertRefused(() => joinPeriodicFaces(mesh, facesOf(mesh, ["xmin", "xmax"])), message);
    const declared = { ...mesh, periods: [[1, 0, 0]] };
    assert.equal(periodicFaces(declared).length, 16);
    assertRefused(() => joinPeriodicFaces(declared, periodicFaces(declared)), message);
  });

  it("are refused without the opposite side, under a wrong period, or inside the mesh", () => {
    const mesh = connect(boxMesh({ cells: 2 }));
    assertRefused(() => joinPeriodicFaces(mesh, facesOf(mesh, "xmin")), /opposite side periodic/);
    const pair = facesOf(mesh, ["xmin", "xmax"]);
    assertRefused(() => joinPeriodicFaces(mesh, pair, [[2, 0, 0]]), /a period apart/);
    const inside = mesh.neighbours.findIndex((other) => other >= 0);
    assertRefused(() => joinPeriodicFaces(mesh, [inside]), /inside the mesh/);
  });
});
