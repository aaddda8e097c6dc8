import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { planCase } from "../../src/case/plan.ts";
import { connect } from "../../src/mesh/connect.ts";
import { describeMesh } from "../../src/mesh/describe.ts";
import { declaredUnit } from "../../src/mesh/formats/cad.ts";
import { nodeFiles } from "../../src/node/case-file.ts";
import { gmshInvocation } from "../../src/node/gmsh-process.ts";
import { readMesh } from "../../src/node/mesh-file.ts";
import { Condition } from "../../src/physics/problem.ts";
import { assertClose } from "../support/close.ts";
import { MESH_FIXTURES } from "../support/mesh-files.ts";
import { needsProgram } from "../support/needs.ts";
import { assertStudy } from "../support/study.ts";

const describePath = async (path) => describeMesh(connect(await readMesh(path)));

describe("files that go through Gmsh", () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), "through-gmsh-"))));
  after(() => rmSync(folder, { recursive: true }));
  const write = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const saved = (script, name, step) => {
    execFileSync("gmsh", [script, step, "-v", "1", "-o", join(folder, name)]);
    return join(folder, name);
  };
  const BOXES =
    'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 9, 1, 1}; Box(2) = {9, 0, 0, 3, 1, 1};\n';

  it("give a CAD model's solids as regions that share their faces", async function () {
    needsProgram(this, "gmsh");
    for (const name of ["a.step", "a.brep"]) {
      const mesh = await describePath(saved(write("boxes.geo", BOXES), name, "-0"));
      assertClose(
        mesh.regions.map(({ volume }) => volume),
        [9, 3],
        1e-9,
      );
      assert.deepEqual([mesh.surfaces.length, mesh.outside.untagged, mesh.warnings], [11, 0, []]);
    }
  });

  it("sew an IGES file's faces into a solid, in millimetres", async function () {
    needsProgram(this, "gmsh");
    const mesh = { file: `${MESH_FIXTURES}/brick.igs`, unit: "inch" };
    const plan = await planCase({ mesh, time: { end: 1e-9 } }, nodeFiles);
    assertClose(describeMesh(plan.problem.mesh).volume, 6000, 1e-6);
    assert.match(plan.problem.mesh.warnings.join(), /in millimetres.*write "unit: mm"/);
  });

  it("close each body of an IGES file, round ones too", async function () {
    needsProgram(this, "gmsh");
    // A cylinder, a pointed cone and a torus, as Gmsh 4.15 saves them.
    const { regions } = describeMesh(connect(await readMesh(`${MESH_FIXTURES}/round.igs`, 2)));
    const exact = [Math.PI * 9 * 10, (Math.PI * 9 * 10) / 3, 2 * Math.PI ** 2 * 10 * 9];
    assertClose(
      regions.map(({ volume }, i) => volume / exact[i]),
      [1, 1, 1],
      3e-3,
    );
  });

  it("give a STEP model the size that it declares", async function () {
    needsProgram(this, "gmsh");
    const text = readFileSync(saved(write("boxes.geo", BOXES), "mm.step", "-0"), "latin1");
    const file = write("cm.step", text.replaceAll(".MILLI.", ".CENTI."));
    for (const unit of [undefined, "cm"]) {
      const { problem } = await planCase({ mesh: { file, unit }, time: { end: 1e-9 } }, nodeFiles);
      assertClose(problem.mesh.bounds.max[0] * problem.metresPerUnit, 0.12, 1e-12);
      assert.deepEqual(problem.mesh.warnings, []);
    }
    const inch = "ISO-10303-21; SI_UNIT(.MILLI.,.METRE.) CONVERSION_BASED_UNIT('INCH',#7)";
    const files = [text, inch, readFileSync(`${MESH_FIXTURES}/brick.igs`)];
    const units = files.map((bytes) => declaredUnit(Buffer.from(bytes)));
    assert.deepEqual(units, ["mm", "inch", "mm"]);
  });

  it("name a STEP model's solids, cut its metal out, and put open air round it", async function () {
    needsProgram(this, "gmsh");
    const script = `${BOXES}Box(3) = {2, 0.25, 0.5, 0.5, 0.5, 2};\n`;
    const names = ["bar", "B\\X2\\00F6\\X0\\ck 5%", "pin"];
    const text = readFileSync(saved(write("three.geo", script), "three.step", "-0"), "latin1");
    const named = text.replace(/SOLID_BREP\(''/g, () => `SOLID_BREP('${names.shift()}'`);
    const mesh = { file: write("named.step", named), unit: "mm", metal: "pin", air: 1 };
    const { problem } = await planCase({ mesh, time: { end: 1e-9 } }, nodeFiles);
    const { regions } = describeMesh(problem.mesh);
    assert.deepEqual(
      regions.map(({ name }) => name),
      ["bar", "Böck 5%", "air"],
    );
    assertClose(
      regions.map(({ volume }) => volume),
      [8.875, 3, 14 * 3 * 4.5 - 12.375],
      1e-3,
    );
    const on = (name) =>
      problem.conditions[problem.mesh.surfaces.find((one) => one.name === name).faces[0]];
    assert.deepEqual([on("pin"), on("zmax")], [Condition.pec, Condition.absorbing]);
    const wrong = { mesh: { ...mesh, metal: ["pins"] }, time: { end: 1e-9 } };
    await assert.rejects(planCase(wrong, nodeFiles), /mesh\.metal: .*Did you mean "pin"/);
  });

  it("keep a mesh's elements and its groups, or say that those are lost", async function () {
    needsProgram(this, "gmsh");
    for (const name of ["a.unv", "a.bdf", "a.vtk"]) {
      const mesh = await describePath(saved(`${MESH_FIXTURES}/bar.geo`, name, "-3"));
      assertClose([mesh.elements, mesh.volume], [48, 2], 1e-6);
      assert.equal(mesh.regions.length, /meshio convert a\.vtk/.test(mesh.warnings.join()) ? 0 : 2);
    }
    const message = /Gmsh could not read it.*meshio convert b\.unv b\.vtu$/;
    await assert.rejects(readMesh(write("b.unv", "Box(1) = {0, 0, 0, 1, 1, 1};\n")), { message });
  });

  it("say when a volume is left out for lack of a physical group", async function () {
    needsProgram(this, "gmsh");
    const script = `${BOXES}Coherence; Physical Volume(1) = {1};\n`;
    const { warnings } = await readMesh(write("half.geo", script));
    assert.match(warnings.join(), /Volume 2 of the Gmsh model has no elements.*conducting walls/);
    const tagged = await readMesh(
      write("meant.geo", `${script}Physical Surface(1) = Surface{:};\n`),
    );
    assert.doesNotMatch(tagged.warnings.join(), /Gmsh model/);
  });

  it("give a ball whose curved elements ring at the sphere's frequency", function () {
    needsProgram(this, "gmsh");
    return assertStudy("gmsh-ball");
  });

  it("find gmsh.bat on Windows, and keep file names out of its command line", () => {
    const batch = write("gmsh.bat", "");
    const { command, args, options } = gmshInvocation(["a & %b%.geo"], "win32", { PATH: folder });
    assert.deepEqual([command, args.at(-1)], ["cmd.exe", '""%GMSH_WORD_0%" "%GMSH_WORD_1%""']);
    assert.deepEqual([options.env.GMSH_WORD_0, options.env.GMSH_WORD_1], [batch, "a & %b%.geo"]);
    write("gmsh.exe", "");
    assert.equal(gmshInvocation([], "win32", { PATH: folder }).command, "gmsh");
  });
});
