import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { parseMesh } from "../../../src/mesh/formats/read.ts";
import { assertClose } from "../../support/close.ts";
import { assertRefused, BAR_FILES, describeFile, vtu } from "../../support/mesh-files.ts";

const POINTS = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 2, 0],
  [0, 0, 3],
];
const tagsOf = (groups) => groups.map(({ tag }) => tag);

describe("TetGen files", () => {
  const node = `# from 0\n4 3 1 1\n${POINTS.map((p, i) => `${i}, ${p.join(", ")} 0.5 1 # a`).join("\n")}`;

  it("may count from 0, and carry comments, attributes and marked faces", () => {
    const { volume, regions, surfaces } = describeFile("1 4 2\n0 0 1 2 3 0.25 -7.0", "in/a.1.ele", {
      "a.1.node": node,
      "in/a.1.face": "3 1\n0 0 1 2 -1 0 -1\n1 0 1 3 4 0 -1\n2 1 2 3 0 0 -1",
    });
    assert.deepEqual([volume, tagsOf(regions), tagsOf(surfaces)], [1, [-7], [-1, 4]]);
    assertClose([surfaces[0].area, surfaces[1].area], [1, 1.5], 1e-15);
  });

  it("are refused by the name of the one at fault", () => {
    const ele = "1 4 0\n0 0 1 2 3\n1 0 1 2 3";
    assertRefused(() => parseMesh(node, "a.node", { "a.ele": ele }), /^a\.ele:3: Expected the end/);
  });
});

describe("Medit files", () => {
  const medit = (more) => `# comment\nMeshVersionFormatted 1\nDimension\n3\nVertices 4
    ${POINTS.map((point) => `${point.join(" ")} 0`).join("\n")}
    ${more}\nTetrahedra\n1\n1 2 3 4 0\nEnd`;

  it("may hold sections of no use here, and 0 for no tag", () => {
    const more = "Edges 1 1 2 5 Normals 1 0. -1. .5 Hexahedra 0 Triangles 2 1 2 3 0 1 2 4 6";
    const { volume, regions, surfaces } = describeFile(medit(more), "a.mesh");
    assert.deepEqual([volume, regions, tagsOf(surfaces)], [1, [], [6]]);
  });

  it("are refused with other solids, or with more entries than announced", () => {
    assertRefused(() => parseMesh(medit("Prisms 1 1 2 3 4 1 2 0"), "a.mesh"), /has prisms/);
    assertRefused(() => parseMesh(medit("1 1 1 0"), "a.mesh"), /:10: Expected a keyword/);
  });
});

describe("Gambit files", () => {
  const text = BAR_FILES["gmsh.neu"].toString();

  it("are refused when an element is missing or is a brick", () => {
    const first = /\n +1 +6 +4 .*/;
    assertRefused(() => parseMesh(text.replace(first, ""), "a.neu"), /announces 48 .* are 47/);
    assertRefused(() => parseMesh(text.replace(first, "\n1 4 8"), "a.neu"), /has hexahedra/);
  });

  it("have the same groups whether or not their flags are counted rightly", () => {
    const { regions } = parseMesh(text, "a.neu");
    const flags = /NFLAGS: +\d+(\s*\n.*\n) +0\n/g;
    for (const changed of ["NFLAGS: 0$1 0\n", "NFLAGS: 0$1 1 2\n", "NFLAGS: 1$1"]) {
      assert.notEqual(text.replace(flags, changed), text);
      assert.deepEqual(parseMesh(text.replace(flags, changed), "a.neu").regions, regions);
    }
  });

  it("get a warning when they end between sections", () => {
    const cut = text.slice(0, text.lastIndexOf("BOUNDARY CONDITIONS"));
    assert.match(parseMesh(cut, "a.neu").warnings[0], /cut short/);
  });
});

describe("VTU files", () => {
  const CELLS = [[10, 0, 1, 2, 3]];
  const data = (name, value) => `<DataArray type="Int32" Name="${name}">${value}</DataArray>`;
  const withData = (...arrays) => parseMesh(vtu(POINTS, CELLS, arrays.join("")), "a.vtu");

  it("take tags from a known name or the only integer array, and guess no further", () => {
    assert.deepEqual(tagsOf(withData(data("a", 2), data("MaterialIds", 3)).regions), [3]);
    assert.deepEqual(tagsOf(withData(data("a", 2), data("vtkGhostType", 0)).regions), [2]);
    const { regions, warnings } = withData(data("a", 2), data("b", 3));
    assert.deepEqual(regions, []);
    assert.match(warnings[0], /No groups were made from the cell data "a", "b"/);
  });

  it("are refused with other solids or absent points", () => {
    assertRefused(() => parseMesh(vtu(POINTS, [[14, 0, 1, 2, 3, 0]]), "a.vtu"), /has pyramids/);
    assertRefused(() => parseMesh(vtu(POINTS, [[10, 1, 2, 3, 4]]), "a.vtu"), /uses point 4/);
  });

  it("are refused when compressed data is damaged or larger than announced", () => {
    const points = Buffer.from(Float64Array.from(POINTS.flat()).buffer);
    const packed = (block, length = points.length, compressor = "ZLib") => {
      const header = Buffer.from(Uint32Array.of(1, length, 0, block.length).buffer);
      const encoded = header.toString("base64") + block.toString("base64");
      return vtu(POINTS, CELLS)
        .replace(/format="ascii">[^<]*/, `format="binary">${encoded}`)
        .replace("<VTKFile", `$& compressor="vtk${compressor}DataCompressor"`);
    };
    assert.equal(describeFile(packed(deflateSync(points)), "a.vtu").volume, 1);
    const flipped = deflateSync(points, { level: 0 });
    flipped[20] ^= 1;
    const bomb = deflateSync(Buffer.alloc(2e7));
    for (const [text, message] of [
      [packed(flipped), /damaged compressed data/],
      [packed(bomb), /damaged compressed data/],
      [packed(bomb, 2e7), /has 20000000 bytes, but needs 96/],
      [packed(bomb, 24 * 8e5).replace('Points="4"', 'Points="800000"'), /so small a file/],
      [packed(flipped, 96, "LZ4"), /Save the file with zlib/],
    ]) {
      assertRefused(() => parseMesh(text, "a.vtu"), message);
    }
  });

  it("survive deep nesting, and expand no entities", () => {
    const deep = `<VTKFile>${"<a>".repeat(1e5)}</VTKFile>`;
    assertRefused(() => parseMesh(deep, "a.vtu"), /closed out of turn/);
    const entity = `<!DOCTYPE a [<!ENTITY x "1">]>${vtu(POINTS, CELLS, data("region", "&x;"))}`;
    assertRefused(() => parseMesh(entity, "a.vtu"), /"&x;", which is not a number/);
  });
});
