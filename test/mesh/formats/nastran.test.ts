import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parseMesh } from "../../../src/mesh/formats/read.ts";
import { assertClose } from "../../support/close.ts";
import { assertRefused, describeFile, MESH_FIXTURES } from "../../support/mesh-files.ts";
import { needsProgram } from "../../support/needs.ts";
import { scratchPaths } from "../../support/results.ts";

const CORNERS = "GRID,2,0,1.,0.,0.\nGRID,3,0,0.,1.,0.\nGRID,4,0,0.,0.,1.\n";
const bulk = (cards) => `SOL 101\nCEND\nTITLE = GRID 1\nBEGIN BULK\n${cards}\nENDDATA\nGRID,x\n`;

/** Where grid point 1 lies. */
function firstPoint(cards) {
  const { vertices, elements } = parseMesh(bulk(`${cards}\n${CORNERS}CTETRA,1,1,1,2,3,4`), "a.nas");
  return [...vertices.subarray(3 * elements[0], 3 * elements[0] + 3)];
}

describe("a Nastran file", () => {
  const scratch = scratchPaths();

  it("has fields of any width, blank or not", () => {
    for (const card of [
      "GRID           1          -1.5-3            2.+1 $ small",
      "GRID    1               -.15E-2 0.      20.",
      "grid\t1\t\t-1.5-3\t\t2.d1",
      "GRID,1,,-1.5-3,,20.",
      `GRID*   ${"1".padEnd(32)}${"-1.500000000E-03".padEnd(32)}*A\n$ between\n*A      20.`,
      "GRID*,1,,-1.5-3,0.\n*,20.",
    ]) {
      assertClose(firstPoint(card), [-1.5e-3, 0, 20], 0);
    }
  });

  it("places points by their coordinate systems", () => {
    // Its origin is (10, 0, 0), and its axes are y, z and x.
    const turned = (kind) => `CORD2${kind},7,,10.,0.,0.,12.,0.,0.,+\n+,11.,3.,0.`;
    const byPoints = "GRID,11,,10.\nGRID,12,,12.\nGRID,13,,11.,3.\nCORD1R,6,2,3,4,7,11,12,13";
    const nested = "CORD2R,8,7,1.,90.,0.,1.,90.,1.\n,2.,90.,0.";
    for (const [cards, point] of [
      [`GRID,1,7,1.,2.,3.\n${turned("R")}`, [13, 1, 2]],
      [`GRID,1,7,1.,2.,3.\n${byPoints}`, [13, 1, 2]],
      [`GRID,1,,1.,2.,3.\nGRDSET,,7\n${turned("R")}`, [13, 1, 2]],
      [`GRID,1,7,2.,30.,3.\n${turned("C")}`, [13, Math.sqrt(3), 1]],
      [`GRID,1,7,2.,60.,90.\n${turned("S")}`, [11, 0, Math.sqrt(3)]],
      [`GRID,1,8,1.,2.,3.\n${nested}\n${turned("C")}`, [13, -2, 2]],
    ]) {
      assertClose(firstPoint(cards), point, 1e-12);
    }
  });

  it("puts an element with a blank property in no region", () => {
    const elements = "CTETRA         1               1       2       3       4\nCTETRA,2,5,2,3,4,5";
    const text = bulk(`GRID,1\n${CORNERS}GRID,5,,1.,1.,1.\n${elements}\nCTRIA3,3,9,1,2,3`);
    const { volume, regions, surfaces } = describeFile(text, "a.bdf");
    assert.deepEqual([regions.map(({ tag }) => tag), surfaces[0].tag], [[5], 9]);
    assertClose([volume, regions[0].volume, surfaces[0].area], [1 / 2, 1 / 3, 1 / 2], 1e-12);
  });

  it("is the mesh that Gmsh wrote, in each of its forms", function () {
    needsProgram(this, "gmsh");
    for (const form of ["0", "1", "2"]) {
      const file = `${scratch()}.bdf`;
      const flags = ["-3", "-order", "2", "-string", `Mesh.BdfFieldFormat = ${form};`, "-o", file];
      execFileSync("gmsh", [`${MESH_FIXTURES}/bar.geo`, ...flags], { stdio: "ignore" });
      const { elements, volume, regions, warnings } = describeFile(readFileSync(file), file);
      assertClose([elements, volume, regions.length, warnings.length], [48, 2, 2, 0], 1e-6);
    }
  });

  for (const [cards, message] of [
    ["GRID,1,7", /a.nas:5: No CORD1 or CORD2 card .* system 7/],
    ["GRID,1,7\nCORD2R,7,7,0.,0.,0.,0.,0.,1.\n,1.", /a.nas:6: .*defined through itself/],
    ["GRID,1,7\nCORD2R,7,,0.,0.,0.,0.,0.,1.\n,0.,0.,2.", /are in line/],
    ["GRID 1 0 0. 0. 0.", /a.nas:5: Expected a whole number in field 2 of GRID.*8 columns/],
    ["INCLUDE 'more.bdf'", /"INCLUDE" is not read/],
    ["GRID,1\n=,*1", /"=" is not read/],
    ["CHEXA,2,1,1,2,3,4,5,6\n,7,8", /only tetrahedra/],
  ]) {
    it(`is refused with ${message.source}`, () => assertRefused(() => firstPoint(cards), message));
  }
});
