import assert from "node:assert/strict";
import { parseMesh } from "../../../src/mesh/formats/read.ts";
import { assertClose } from "../../support/close.ts";
import { assertRefused, BAR_FILES, describeFile, msh2 } from "../../support/mesh-files.ts";

const NODES = ["1 0 0 0", "2 1 0 0", "3 0 1 0", "4 0 0 1"];
const TETRAHEDRON = "1 4 0 1 2 3 4";

/** One tetrahedron in physical volume 5, in binary MSH 4.1. */
function binary4(sizeBytes, littleEndian) {
  const pack = (Type, values) =>
    values.map((value) => {
      const bytes = Buffer.from(Type.of(Type === BigInt64Array ? BigInt(value) : value).buffer);
      return littleEndian ? bytes : bytes.reverse();
    });
  const int = (...values) => pack(Int32Array, values);
  const size = (...values) => pack(sizeBytes === 4 ? Int32Array : BigInt64Array, values);
  const real = (...values) => pack(Float64Array, values);
  const parts = [
    [`$MeshFormat\n4.1 1 ${sizeBytes}\n`, int(1), "\n$EndMeshFormat\n$Entities\n"],
    [size(0, 0, 0, 1), int(1), real(0, 0, 0, 1, 1, 1), size(1), int(5), size(0)],
    ["\n$EndEntities\n$Nodes\n", size(1, 4, 10, 40), int(3, 1, 0), size(4, 40, 10, 30, 20)],
    [real(0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3), "\n$EndNodes\n$Elements\n"],
    [size(1, 1, 9, 9), int(3, 1, 4), size(1, 9, 10, 20, 30, 40), "\n$EndElements\n"],
  ];
  return Buffer.concat(parts.flat(2).map((part) => Buffer.from(part)));
}

describe("Gmsh files", () => {
  it("may have 4- or 8-byte sizes in either byte order", () => {
    for (const sizeBytes of [4, 8]) {
      for (const littleEndian of [true, false]) {
        const { volume, regions } = describeFile(binary4(sizeBytes, littleEndian), "a.msh");
        assert.deepEqual([volume, regions[0].tag], [1, 5]);
      }
    }
  });

  it("may have sparse node tags in any order, inverted elements and no groups", () => {
    const nodes = ["9007199254740 0 0 1", "7 0 0 0", "55 9 9 9", "300 1 0 0", "2 0 1 0"];
    const mesh = describeFile(msh2(nodes, ["12 4 2 0 1 7 2 300 9007199254740"]), "a.msh");
    assertClose([mesh.volume, mesh.vertices, mesh.limitingElement.number], [1 / 6, 4, 12], 1e-15);
    assert.deepEqual([mesh.regions, mesh.surfaces, mesh.bounds.max], [[], [], [1, 1, 1]]);
  });

  it("may put an entity in two groups, and use one tag in two dimensions", () => {
    const names = '$PhysicalNames\n2\n2 1 "wall"\n3 1 "Hülle"\n$EndPhysicalNames\n';
    const elements = ["1 2 1 1 1 2 3", "2 2 1 2 3 2 1", "3 4 1 1 1 2 3 4", "4 4 1 2 4 3 2 1"];
    for (const encoding of ["utf8", "latin1"]) {
      const mesh = describeFile(Buffer.from(msh2(NODES, elements, names), encoding), "a.msh");
      assert.equal(mesh.elements, 1);
      const groups = [...mesh.regions, ...mesh.surfaces].map(
        ({ tag, name, elements, faces }) => `${tag} ${name} ${elements ?? faces}`,
      );
      assert.deepEqual(groups, ["1 Hülle 1", "2 null 1", "1 wall 1", "2 null 1"]);
    }
    const text = BAR_FILES["gmsh-4.msh"].toString();
    const twice = text.replace(/ 1 2 6 (?=.*\n\$EndEntities)/, " 2 2 -1 6 ");
    const volumes = describeFile(twice, "a.msh").regions.map(({ volume }) => volume);
    assertClose(volumes, [2, 1], 1e-12);
  });

  it("give periods for translations, and a warning for rotations", () => {
    const linked = (link) =>
      parseMesh(msh2(NODES, [TETRAHEDRON], `$Periodic\n1\n2 1 2\n${link}\n$EndPeriodic`), "a.msh");
    assert.deepEqual(linked("1\n2 1").periods, [[1, 0, 0]]);
    assert.deepEqual(linked("Affine 1 0 0 0 0 1 0 5 0 0 1 0 0 0 0 1\n0").periods, [[0, 5, 0]]);
    const turned = linked("Affine 0 -1 0 0 1 0 0 0 0 0 1 0 0 0 0 1\n1\n3 2");
    assert.equal(turned.periods, undefined);
    assert.match(turned.warnings[0], /rotation/);
  });

  it("get a warning where their groups were lost", () => {
    const names = '$PhysicalNames\n1\n3 1 "air"\n$EndPhysicalNames\n';
    assert.match(parseMesh(msh2(NODES, [TETRAHEDRON], names), "a.msh").warnings[0], /SaveAll/);
  });

  it("are refused with the line and the cause", () => {
    const good = msh2(NODES, [TETRAHEDRON]);
    for (const [from, to, message] of [
      ["2.2", "4", /^a\.msh:2: MSH version 4 is not read/],
      ["2 1 0 0", "2 1,5 0 0", /^a\.msh:7: .*"1,5"\. Decimals need a point/],
      ["2 1 0 0", "2 1 0", /^a\.msh:7: This line ends too soon/],
      ["2 1 0 0", "1 1 0 0", /Node 1 is defined twice/],
      ["$Nodes\n4", "$Nodes\n3", /^a\.msh:9: Expected \$EndNodes.*count/],
      [TETRAHEDRON, "8 4 0 1 2 3 5", /Element 8 uses node 5, which the file does not define/],
      [TETRAHEDRON, "1 5 0 1 2 3 4 1 2 3 4", /^a\.msh:13: The mesh has hexahedra/],
      [TETRAHEDRON, "1 2 0 1 2 3", /no tetrahedra.*Physical Volume/],
      ["$EndElements", "", /cut short/],
    ]) {
      assertRefused(() => parseMesh(good.replace(from, to), "a.msh"), message);
    }
  });
});
