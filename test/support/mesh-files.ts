import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { InputError } from "../../src/base/errors.ts";
import { connect } from "../../src/mesh/connect.ts";
import { describeMesh } from "../../src/mesh/describe.ts";
import { parseMesh } from "../../src/mesh/formats/read.ts";
import { ROOT } from "./needs.ts";

export const MESH_FIXTURES = `${ROOT}test/fixtures/meshes`;

/** The mesh of bar.geo as Gmsh, meshio and VTK write it, by file name. */
export const BAR_FILES = Object.fromEntries(
  readdirSync(MESH_FIXTURES)
    .filter((name) => /^(gmsh|meshio|vtk)/.test(name))
    .map((name) => [name, readFileSync(`${MESH_FIXTURES}/${name}`)]),
);

export function describeFile(data, name, companions = BAR_FILES) {
  return describeMesh(connect(parseMesh(data, name, companions)));
}

export function assertRefused(action, message) {
  assert.throws(action, (error) => {
    assert.ok(error instanceof InputError, error);
    assert.match(error.message, message);
    return true;
  });
}

/** An MSH 2.2 file, from the lines of its sections. */
export function msh2(nodes, elements, more = "") {
  const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  const format = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
  return format + section("Nodes", nodes) + section("Elements", elements) + more;
}

/** A VTU file in ASCII. Each cell is its type followed by its points. */
export function vtu(points, cells, cellData = "") {
  let end = 0;
  const array = (name, values) =>
    `<DataArray type="Float64" Name="${name}" format="ascii">${values.flat().join(" ")}</DataArray>`;
  const connectivity = cells.map((cell) => cell.slice(1));
  const offsets = connectivity.map((cell) => (end += cell.length));
  const types = cells.map(([type]) => type);
  return `<VTKFile type="UnstructuredGrid"><UnstructuredGrid>
    <Piece NumberOfPoints="${points.length}" NumberOfCells="${cells.length}">
    <Points>${array("Points", points)}</Points><CellData>${cellData}</CellData>
    <Cells>${array("connectivity", connectivity)}${array("offsets", offsets)}${array("types", types)}
    </Cells></Piece></UnstructuredGrid></VTKFile>`;
}
