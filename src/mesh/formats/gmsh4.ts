import { elementType, readElement } from "./gmsh-elements.ts";
import { readLink } from "./gmsh-periodic.ts";
import type { GmshFile, Sections } from "./gmsh.ts";
import { NumberList } from "./number-list.ts";

/** The physical groups of the model's entities, under `"dimension tag"`. */
type EntityGroups = Map<string, number[]>;

/** The sections of MSH 4.1. */
export function version4Sections(file: GmshFile): Sections {
  const { scanner, fields, links } = file;
  const groups: EntityGroups = new Map();
  return {
    Entities: () => readEntities(file, groups, false),
    PartitionedEntities: () => {
      fields.size(); // partitions
      skip(2 * scanner.count(fields.size()), fields.int); // ghost entities
      readEntities(file, groups, true);
    },
    Nodes: () => readNodes(file),
    Elements: () => readElements(file, groups),
    Periodic: () => {
      for (let left = scanner.count(fields.size()); left > 0; left--) {
        links.push(readLink(scanner, fields, fields.size));
      }
    },
  };
}

function readEntities(
  { scanner, fields }: GmshFile,
  groups: EntityGroups,
  partitioned: boolean,
): void {
  const counts = [0, 1, 2, 3].map(() => scanner.count(fields.size()));
  scanner.count(counts[2] + counts[3], "nodes");
  counts.forEach((count, dimension) => {
    for (let i = 0; i < count; i++) {
      const tag = fields.int();
      let parentDimension = dimension;
      if (partitioned) {
        [parentDimension] = [fields.int(), fields.int()];
        skip(scanner.count(fields.size()), fields.int); // partitions
      }
      // The bounds of an empty entity may be infinite.
      skip(dimension === 0 ? 3 : 6, scanner.binary ? fields.real : () => scanner.word());
      const length = scanner.count(fields.size(), "groups of one entity");
      // A minus sign only reverses the entity.
      const tags = new Set(Array.from({ length }, () => Math.abs(fields.int())));
      tags.delete(0);
      if (dimension > 0) skip(scanner.count(fields.size()), fields.int); // boundary
      // The cut between two partitions carries the groups of the volume that it divides.
      if (dimension >= 2 && parentDimension === dimension) {
        groups.set(`${dimension} ${tag}`, [...tags]);
      }
    }
  });
}

function readNodes({ scanner, fields, builder }: GmshFile): void {
  const blocks = scanner.count(fields.size());
  scanner.count(fields.size(), "nodes");
  skip(2, fields.size); // lowest and highest tag
  for (let block = 0; block < blocks; block++) {
    const [dimension, , parametric] = [fields.int(), fields.int(), fields.int()];
    const tags = new NumberList();
    for (let left = scanner.count(fields.size(), "nodes"); left > 0; left--) {
      tags.push(fields.size());
    }
    for (const tag of tags.values) {
      builder.addNode(tag, fields.real(), fields.real(), fields.real());
      if (parametric) skip(dimension, fields.real);
    }
  }
}

function readElements({ scanner, fields, builder }: GmshFile, groups: EntityGroups): void {
  const blocks = scanner.count(fields.size());
  scanner.count(fields.size(), "elements");
  skip(2, fields.size); // lowest and highest tag
  for (let block = 0; block < blocks; block++) {
    const tags = groups.get(`${fields.int()} ${fields.int()}`) ?? [];
    const type = elementType(scanner, fields.int());
    for (let left = scanner.count(fields.size(), "elements"); left > 0; left--) {
      fields.startRecord();
      readElement(builder, type, fields.size(), tags, fields.size);
      fields.endRecord();
    }
  }
}

function skip(count: number, read: () => unknown): void {
  for (let i = 0; i < count; i++) read();
}
