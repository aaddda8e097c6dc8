import { readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { type Command, Option } from "commander";
import { InputError, RunError } from "../base/errors.ts";
import { METRES_PER_UNIT, type Unit, unitNamed } from "../case/keys/mesh.ts";
import { starterCase } from "../case/starter.ts";
import { declaredUnit, declaresUnit, scaled } from "../mesh/formats/cad.ts";
import { nodeFiles } from "../node/case-file.ts";
import { readMesh } from "../node/mesh-file.ts";

interface InitFlags {
  out: string;
  unit?: Unit;
  overwrite?: boolean;
}

export function addInit(program: Command): void {
  const unit = new Option(
    "--unit <unit>",
    "the unit of the mesh's coordinates (default: a CAD file's own, or m)",
  )
    .choices(Object.keys(METRES_PER_UNIT))
    .argParser(unitNamed);
  program
    .command("init")
    .description("write a commented case that runs as it is")
    .argument(
      "[mesh]",
      "a mesh file, or a folder of Gerber and drill files (default: a box from the built-in mesher)",
    )
    .option("--out <file>", "the case file to write, or - for standard output", "case.yaml")
    .addOption(unit)
    .option("--overwrite", "replace the file if it exists")
    .action(init);
}

async function init(
  meshFile: string | undefined,
  { out, unit, overwrite }: InitFlags,
): Promise<void> {
  const text = meshFile ? await caseForMesh(meshFile, out, unit) : starterCase(unit ?? "m");
  if (out === "-") return void process.stdout.write(text);
  try {
    writeFileSync(out, text, { flag: overwrite ? "w" : "wx" });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "EEXIST") {
      throw new InputError(
        "This file exists. Choose another with --out, or replace it with --overwrite.",
        { file: out },
      );
    }
    if (code === "ENOENT") throw new InputError("Its folder does not exist.", { file: out });
    throw new RunError(`Cannot write ${out}: ${message}`);
  }
  console.log(`Wrote ${out}. Edit it, then solve it with: maxwell-dg run ${out}`);
}

async function caseForMesh(file: string, out: string, unit?: Unit): Promise<string> {
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) return caseForFolder(file, out);
  const [mesh, path] = [await readMesh(file), pathFrom(out, file)];
  if (!declaresUnit(file)) return starterCase(unit ?? "m", { mesh, path });
  const own = (declaredUnit(nodeFiles.readBytes(file)) ?? "mm") as Unit;
  const factor = (unit ?? own) === own ? METRES_PER_UNIT.mm / METRES_PER_UNIT[own] : 1;
  return starterCase(unit ?? own, { mesh: scaled(mesh, factor), path });
}

async function caseForFolder(folder: string, out: string): Promise<string> {
  const { boardStarter } = await import("../case/board-starter/starter.ts");
  const paths = readdirSync(folder)
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  // Each read takes a buffer of the greatest size, so only the bytes in use are kept.
  const files = paths.map((path) => ({
    path: pathFrom(out, path),
    bytes: nodeFiles.readBytes(path).slice(),
  }));
  return boardStarter(folder, files);
}

/** How the case file `out` names another file. */
function pathFrom(out: string, file: string): string {
  return (isAbsolute(file) ? file : relative(dirname(out), file)).replaceAll(sep, "/");
}
