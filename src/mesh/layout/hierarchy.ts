/** Blocks that place one another, as DXF and GDSII have them. */
import { InputError, type Place } from "../../base/errors.ts";
import { choices, suggest } from "../../base/suggest.ts";
import { checkPoints } from "./drawing.ts";
import { type Transform, transformed, placed } from "./figures.ts";
import { type Area, plus, type Point } from "./plane.ts";

/** Blocks within one another. */
const DEEPEST = 64;

/** An area, or a line of no width. */
export interface Figure {
  /** If it has none, it is on the layer of what places its block. */
  layer?: string;
  area?: Area;
  points?: readonly Point[];
  place: Place;
}

/** A block, placed once or as an array. */
export interface Reference {
  name: string;
  layer?: string;
  transform: Transform;
  counts: readonly [columns: number, rows: number];
  steps: readonly [column: Point, row: Point];
  place: Place;
}

export interface Block {
  figures: Figure[];
  references: Reference[];
}

/** The layers that some block has figures on. */
export function layersOf(blocks: Iterable<Block>): string[] {
  const used = [...blocks].flatMap(({ figures, references }) => [...figures, ...references]);
  return [...new Set(used.flatMap(({ layer }) => layer ?? []))].sort();
}

/** The figures of the layer that `wanted` names, or of the only one, with all references written out. */
export function figuresOn(
  top: Block,
  blocks: ReadonlyMap<string, Block>,
  wanted: { layer?: string; isMeant(layer: string): boolean; file: string },
): Figure[] {
  const { layer, isMeant, file } = wanted;
  const on = (isOn: (layer: string) => boolean): Flattening => new Flattening(blocks, isOn);
  const all = layersOf([top, ...blocks.values()]);
  const used = (): string[] => all.filter((one) => on((other) => other === one).count(top) > 0);
  const chosen = on(layer === undefined ? () => true : isMeant);
  if (layer === undefined && used().length > 1) {
    throw new InputError(
      `The file has several layers. Say which is meant, with "layer". ${choices(used())}`,
      { file },
    );
  }
  if (chosen.count(top) === 0) {
    const fault =
      layer === undefined
        ? "The file has no shapes."
        : `The file has no shapes on layer "${layer}". ${suggest(layer, used())}`;
    throw new InputError(fault, { file });
  }
  checkPoints(chosen.count(top), chosen.largest(top) ?? { file });
  return chosen.figures(top);
}

/** `inherits` is whether the reference that placed a block is itself on the layer. */
class Flattening {
  readonly #counts = [new Map<Block, number>(), new Map<Block, number>()];

  constructor(
    private readonly blocks: ReadonlyMap<string, Block>,
    private readonly isOn: (layer: string) => boolean,
  ) {}

  /** Of points, found without writing any out. */
  count(block: Block, inherits = false, depth = 0): number {
    const known = this.#counts[Number(inherits)];
    if (!known.has(block)) {
      const own = this.#own(block, inherits).map(
        ({ area = [], points = [] }) => area.flat().length + points.length,
      );
      const placed = block.references.map((reference) => this.#countOf(reference, inherits, depth));
      known.set(
        block,
        [...own, ...placed].reduce((sum, count) => sum + count, 0),
      );
    }
    return known.get(block)!;
  }

  /** The place of the reference that brings the most points. */
  largest({ references }: Block): Place | undefined {
    return references.toSorted((a, b) => this.#countOf(b) - this.#countOf(a))[0]?.place;
  }

  figures(block: Block, inherits = false): Figure[] {
    const copies = block.references.flatMap((reference) => {
      if (this.#countOf(reference, inherits) === 0) return [];
      const {
        name,
        counts,
        steps,
        transform: [a, b, c, d, ...origin],
      } = reference;
      const inner = this.figures(this.blocks.get(name)!, this.#has(reference, inherits));
      return Array.from({ length: counts[0] * counts[1] }).flatMap((_, i) => {
        const at = plus(plus(origin, steps[0], i % counts[0]), steps[1], Math.floor(i / counts[0]));
        return inner.map((figure) => moved(figure, [a, b, c, d, ...at]));
      });
    });
    return [...this.#own(block, inherits), ...copies];
  }

  #has({ layer }: Figure | Reference, inherits: boolean): boolean {
    return layer === undefined ? inherits : this.isOn(layer);
  }

  #own({ figures }: Block, inherits: boolean): Figure[] {
    return figures.filter((figure) => this.#has(figure, inherits));
  }

  #countOf(reference: Reference, inherits = false, depth = 0): number {
    const { name, counts, place } = reference;
    const block = this.blocks.get(name);
    if (!block)
      throw new InputError(
        `${JSON.stringify(name)} is placed, but the file does not define it.`,
        place,
      );
    if (depth > DEEPEST)
      throw new InputError(
        `${JSON.stringify(name)} is placed within itself, or over ${DEEPEST} deep.`,
        place,
      );
    return Math.min(
      counts[0] * counts[1] * this.count(block, this.#has(reference, inherits), depth + 1),
      1e15,
    );
  }
}

export function moved({ area, points, place }: Figure, transform: Transform): Figure {
  return {
    area: area?.map((ring) => placed(transform, ring)),
    points: points && transformed(transform, points),
    place,
  };
}
