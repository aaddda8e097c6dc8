// Gmsh's MSH format, from "MSH file format" and "Legacy formats" in the Gmsh reference manual.
import type { Mesh } from "../mesh.ts";
import { MeshBuilder } from "./builder.ts";
import { binaryFields, type Fields, readsLittleEndian, textFields } from "./fields.ts";
import { type PeriodicLink, periodsOf } from "./gmsh-periodic.ts";
import { version2Sections } from "./gmsh2.ts";
import { version4Sections } from "./gmsh4.ts";
import { quote, Scanner } from "./scanner.ts";

/** What the readers of sections read from and add to. */
export interface GmshFile {
  scanner: Scanner;
  fields: Fields;
  builder: MeshBuilder;
  links: PeriodicLink[];
}

/** A reader for each section's contents, by its name. */
export type Sections = Record<string, () => void>;

export function parseGmsh(bytes: Uint8Array, file: string): Mesh {
  const scanner: Scanner = new Scanner(bytes, file);
  const builder = new MeshBuilder(file);
  const links: PeriodicLink[] = [];
  let sections: Sections = {
    MeshFormat: () => {
      const { version, fields } = readFormat(scanner);
      const ofVersion = version < 4 ? version2Sections : version4Sections;
      sections = { ...sections, ...ofVersion({ scanner, fields, builder, links }) };
    },
    PhysicalNames: () => readNames(scanner, builder),
    Nodes: () => scanner.fail("$MeshFormat must come before $Nodes."),
    NOD: () => refuseVersion(scanner, "1"),
  };
  while (!scanner.atEnd()) {
    const word = scanner.word();
    if (!word.startsWith("$")) {
      // Gmsh passes over text between sections.
      scanner.skipLine();
      continue;
    }
    const name = word.slice(1);
    if (Object.hasOwn(sections, name)) {
      scanner.skipLine();
      sections[name]();
      const end = scanner.word();
      if (end !== `$End${name}`) {
        scanner.fail(`Expected $End${name}, but found ${quote(end)}. Is the count wrong?`);
      }
    } else scanner.skipPast(`$End${name}`);
  }
  const periods = periodsOf(links, builder);
  const mesh = builder.build(
    "Mesh it with gmsh -3. Where there are physical groups, Gmsh saves only their elements, " +
      "so each volume needs a Physical Volume.",
  );
  if (builder.regionNames.size > 0 && mesh.regions!.length === 0) {
    mesh.warnings!.push(
      "The file names physical groups, but its elements are in none. " +
        "MSH 2.2 loses them under Mesh.SaveAll: turn that off, or save as MSH 4.1.",
    );
  }
  return periods.length > 0 ? { ...mesh, periods } : mesh;
}

function readFormat(scanner: Scanner): { version: number; fields: Fields } {
  const version = scanner.number();
  if (Math.floor(version) !== 2 && version !== 4.1) refuseVersion(scanner, `${version}`);
  const [fileType, dataSize] = [scanner.integer(), scanner.integer()];
  if (fileType === 0) return { version, fields: textFields(scanner) };
  if (fileType !== 1) scanner.fail(`The file type must be 0 or 1, not ${fileType}.`);
  if (dataSize !== 4 && dataSize !== 8) {
    scanner.fail(`The data size must be 4 or 8, not ${dataSize}.`);
  }
  scanner.skipLine();
  scanner.binary = true;
  const littleEndian = readsLittleEndian(scanner);
  const [sizeBytes, realBytes] = version < 4 ? [4, dataSize] : [dataSize, 8];
  return { version, fields: binaryFields(scanner, { littleEndian, sizeBytes, realBytes }) };
}

function refuseVersion(scanner: Scanner, version: string): never {
  scanner.fail(
    `MSH version ${version} is not read, only 2.2 and 4.1. ` +
      "Convert it with: gmsh old.msh -save -format msh41 -o new.msh",
  );
}

function readNames(scanner: Scanner, builder: MeshBuilder): void {
  for (let left = scanner.count(scanner.integer(), "groups"); left > 0; left--) {
    scanner.startRecord();
    const first = scanner.integer();
    // MSH 2.0 gives no dimension.
    const [dimensions, tag] = scanner.peek().startsWith('"')
      ? [[2, 3], first]
      : [[first], scanner.integer()];
    const name = scanner.restOfLine().replace(/^"(.*)"$/, "$1");
    if (dimensions.includes(2)) builder.surfaceNames.set(tag, name);
    if (dimensions.includes(3)) builder.regionNames.set(tag, name);
    scanner.endRecord();
  }
}
