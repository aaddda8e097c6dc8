import assert from "node:assert/strict";
import { connect } from "../../src/mesh/connect.ts";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { centroid } from "../../src/mesh/geometry.ts";
import { elementCount } from "../../src/mesh/mesh.ts";
import { partition } from "../../src/mesh/partition.ts";
import { cube } from "../support/problems.ts";

function divide(plain, parts, weightAt = (_point) => 1) {
  const mesh = connect(plain);
  const weights = new Float32Array(elementCount(mesh)).map((_, e) => weightAt(centroid(mesh, e)));
  const owners = partition(mesh, weights, parts);
  const loads = new Array(parts).fill(0);
  owners.forEach((part, element) => (loads[part] += weights[element]));
  const isCut = (other, face) => other > face && owners[other >> 2] !== owners[face >> 2];
  const mean = loads.reduce((a, b) => a + b) / parts;
  return {
    loads,
    excess: Math.max(...loads) / mean - 1,
    cut: mesh.neighbours.filter(isCut).length,
  };
}

describe("a partition", () => {
  it("cuts a cube along its middle planes, which have two triangles for each cell", () => {
    assert.deepEqual(divide(cube(8), 8), { loads: Array(8).fill(384), excess: 0, cut: 3 * 128 });
  });

  it("cuts a bar across, whichever way it lies", () => {
    const bar = boxMesh({ max: [10, 1, 1], cells: [30, 3, 3] });
    const turn = [
      [2, -1, 2],
      [2, 2, -1],
      [-1, 2, 2],
    ];
    const vertices = bar.vertices.map((_, i, old) =>
      turn[i % 3].reduce((sum, entry, axis) => sum + entry * old[i - (i % 3) + axis], 0),
    );
    const { cut, excess } = divide({ ...bar, vertices }, 3);
    assert.deepEqual([cut, excess], [2 * 18, 0]);
  });

  it("smooths its cuts through a distorted mesh until they are as small as planes of cells", () => {
    assert.equal(divide(cube(12, 0.25), 2).cut, 2 * 12 ** 2);
  });

  it("balances unequal work among any number of parts", () => {
    for (const parts of [2, 3, 7, 20]) {
      const { excess } = divide(cube(12, 0.25), parts, ([x, y]) => (x + y < 0.6 ? 3 : 1));
      assert.ok(excess < 0.01, `${parts} parts: ${excess}`);
    }
  });

  it("leaves no part empty, however unequal the work", () => {
    for (const parts of [5, 47, 48]) {
      const { loads } = divide(cube(2), parts, ([x, y, z]) => (x + y + z < 0.8 ? 1000 : 1));
      assert.ok(Math.min(...loads) > 0);
    }
  });
});
