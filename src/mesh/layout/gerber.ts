/** Gerber files, by Ucamco's specification, with the deprecated commands that older tools write. */
import { InputError, type Place } from "../../base/errors.ts";
import { evenOdd, painted } from "./clip.ts";
import { checkPoints, closedRings, type Drawing, quoted } from "./drawing.ts";
import { placed, placement, stepsOf, stroke, swept, type Transform } from "./figures.ts";
import { isStandard, macroAperture, standardAperture } from "./gerber-apertures.ts";
import { gerberArc, Image } from "./gerber-image.ts";
import { anticlockwise, plus, type Point, type Ring } from "./plane.ts";

const METRES = { MM: 1e-3, IN: 25.4e-3 };

interface Aperture {
  image: Image;
  /** Of a standard one, with which lines can be drawn. */
  pen?: Ring;
  /** Of a round one. */
  diameter?: number;
}

/** An open block, and what is done with it at its end. */
interface Block {
  kind: "AB" | "SR";
  outer: Image;
  close(inner: Image): void;
}

/** `unit` is the mesh's, in metres. */
export function readGerber(text: string, file: string, unit: number): Drawing {
  const reader = new GerberReader();
  let [line, counted] = [1, 0];
  // An extended command stands between percent signs, and any other ends with an asterisk.
  for (const { 0: command, index } of text.matchAll(
    /G0?4(?!\d)[^*]*\*|%[^%]*%?|[^\s%*][^%*]*\*?/g,
  )) {
    for (; counted < index; counted++) if (text[counted] === "\n") line++;
    reader.place = { file, line };
    try {
      reader.read(command.replaceAll("\n", ""));
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.reason, reader.place) : error;
    }
    if (reader.hasEnded) return reader.drawing(unit);
  }
  throw new InputError("The file ends without M02, so it is cut short or is no Gerber file.", {
    file,
    line,
  });
}

class GerberReader {
  place: Place = {};
  hasEnded = false;
  #image = new Image();
  readonly #blocks: Block[] = [];
  readonly #apertures = new Map<number, Aperture>();
  readonly #macros = new Map<string, string[]>();
  #format?: { digits: number[]; decimals: number[]; omitsTrailing: boolean };
  #metres?: number;
  #isIncremental = false;
  #isNegative = { IP: false, TF: false };
  /** The deprecated commands that mirror, scale, move and turn the whole image. */
  readonly #whole = { MI: [0, 0], SF: [1, 1], OF: [0, 0], IR: 0 };

  #at: Point = [0, 0];
  #aperture?: Aperture;
  #operation?: number;
  /** 0 for straight lines, 1 for anticlockwise arcs and −1 for clockwise ones. */
  #way = 0;
  #isQuadrant = true;
  #isClear = false;
  readonly #loaded = { mirror: [1, 1] as Point, degrees: 0, scale: 1 };
  /** Within a region: its present contour. */
  #contour?: Point[];

  read(command: string): void {
    if (!/^(%.*%|[^%].*\*)$/s.test(command)) {
      throw new InputError(
        `${quoted(command)} has no end, so the file is cut short or is no Gerber file.`,
      );
    }
    if (command[0] !== "%") return this.#word(command.slice(0, -1));
    const words = command
      .slice(1, -1)
      .split("*")
      .filter((word) => word.trim());
    const macro = words.findIndex((word) => /^\s*AM/.test(word));
    for (const word of macro < 0 ? words : words.slice(0, macro))
      this.#extended(word.replace(/\s/g, ""));
    if (macro >= 0) this.#macros.set(words[macro].trim().slice(2), words.slice(macro + 1));
  }

  drawing(unit: number): Drawing {
    const { MI, SF, OF, IR } = this.#whole;
    const factor = (this.#metres ?? 1) / unit;
    const stretch: Point = [SF[0] * (MI[0] ? -1 : 1), SF[1] * (MI[1] ? -1 : 1)];
    const steps = [placement([OF[0], OF[1]], 0, stretch), placement([0, 0], IR, [factor, factor])];
    const { marks, lines, contours, pads } = steps.reduce((image, transform) => {
      const next = new Image();
      next.stamp(image, transform);
      return next;
    }, this.#image);
    return {
      filled: () => painted(marks),
      enclosed: () => evenOdd(closedRings(lines.length > 0 ? lines : contours)),
      pads,
      isNegative: this.#isNegative.IP || this.#isNegative.TF,
    };
  }

  #extended(word: string): void {
    const [code, rest] = [word.slice(0, 2), word.slice(2)];
    const refuse = (): never => {
      throw new InputError(`${quoted(`%${word}*%`)} is no valid Gerber command.`);
    };
    const fields = (pattern: RegExp): string[] => pattern.exec(rest)?.slice(1) ?? refuse();
    const number = (text: string | undefined, usual = NaN): number => {
      const value = text ? Number(text) : usual;
      return Number.isFinite(value) ? value : refuse();
    };
    switch (code) {
      case "FS": {
        const [zeros, mode, ...counts] = fields(/^([LTD]?)([AI]?)(?:[NG]\d)*X(\d)(\d)Y(\d)(\d)/);
        const [a, b, c, d] = counts.map(Number);
        this.#format = { digits: [a + b, c + d], decimals: [b, d], omitsTrailing: zeros === "T" };
        this.#isIncremental = mode === "I";
        return;
      }
      case "MO":
        return this.#setUnit(METRES[fields(/^(MM|IN)$/)[0] as "MM" | "IN"]);
      case "AD": {
        const [name, template, values] = fields(/^D(\d+)([^,]+)(?:,(.*))?$/);
        const numbers = values ? values.split(/x/i).map((value) => number(value)) : [];
        return void this.#apertures.set(Number(name), this.#define(template, numbers));
      }
      case "AB": {
        if (!rest) return this.#close("AB") ? undefined : refuse();
        const name = Number(fields(/^D(\d+)$/)[0]);
        return this.#open("AB", (image) => this.#apertures.set(name, { image }));
      }
      case "SR": {
        this.#close("SR");
        const [x, y, i, j] = fields(/^(?:X(\d+))?(?:Y(\d+))?(?:I([^J]+))?(?:J(.+))?$/);
        const [columns, rows] = [x, y].map((count) => Math.max(number(count, 1), 1));
        if (columns * rows > 1) this.#repeat(columns, rows, [number(i, 0), number(j, 0)]);
        return;
      }
      case "LP":
        return void (this.#isClear = fields(/^([CD])$/)[0] === "C");
      case "LM": {
        const [axes] = fields(/^(N|X|Y|XY)$/);
        return void (this.#loaded.mirror = [
          axes.includes("X") ? -1 : 1,
          axes.includes("Y") ? -1 : 1,
        ]);
      }
      case "LR":
        return void (this.#loaded.degrees = number(rest));
      case "LS":
        return void (this.#loaded.scale = number(rest));
      case "IP":
        return void (this.#isNegative.IP = fields(/^(POS|NEG)/)[0] === "NEG");
      case "IR":
        return void (this.#whole.IR = number(rest));
      case "MI":
      case "SF":
      case "OF":
        this.#whole[code] = fields(/^(?:A([^B]+))?(?:B(.+))?$/).map((value) =>
          number(value, code === "SF" ? 1 : 0),
        );
        return;
      case "TF":
        return this.#attribute(rest);
      default:
        // Attributes, names, and settings of the plotter change no picture.
        if (!/^(T[AOD]|IN|LN|AS|IC|PF|G0?4)/.test(word)) refuse();
    }
  }

  #attribute(text: string): void {
    this.#isNegative.TF ||= text.includes(".FilePolarity,Negative");
  }

  #setUnit(metres: number): void {
    if (this.#metres && this.#metres !== metres && this.#image.marks.length > 0) {
      throw new InputError(
        "The unit changes here, after drawing has begun. Export the file in one unit.",
      );
    }
    this.#metres = metres;
  }

  #define(template: string, values: number[]): Aperture {
    const macro = this.#macros.get(template);
    if (!macro && !isStandard(template))
      throw new InputError(`No macro ${quoted(template)} is defined before this aperture.`);
    const area = macro ? macroAperture(macro, values) : standardAperture(template, values);
    const image = new Image();
    image.mark({ area });
    image.pads.push([0, 0]);
    return macro
      ? { image }
      : { image, pen: area[0], diameter: template === "C" ? values[0] : undefined };
  }

  #open(kind: Block["kind"], close: Block["close"]): void {
    this.#blocks.push({ kind, outer: this.#image, close });
    this.#image = new Image();
  }

  #close(kind: Block["kind"]): boolean {
    if (this.#blocks.at(-1)?.kind !== kind) return false;
    const [{ outer, close }, inner] = [this.#blocks.pop()!, this.#image];
    this.#image = outer;
    close(inner);
    return true;
  }

  #repeat(columns: number, rows: number, [dx, dy]: Point): void {
    const { place } = this;
    this.#open("SR", (block) => {
      if (block.points === 0) return;
      const count = this.#image.points + columns * rows * block.points;
      // Too many copies are the fault of the line that asks for them.
      this.place = place;
      checkPoints(count, place);
      for (let i = 0; i < columns * rows; i++) {
        this.#image.stamp(block, placement([Math.floor(i / rows) * dx, (i % rows) * dy]));
      }
    });
  }

  #word(written: string): void {
    if (/^G0?4(?!\d)/.test(written)) return this.#attribute(written);
    const word = written.replace(/\s/g, "");
    if (word.replace(/[GDMNXYIJ][+-]?[\d.]+/g, ""))
      throw new InputError(`${quoted(written)} is no Gerber command.`);
    const values: Record<string, string> = {};
    for (const [, letter, value] of word.matchAll(/([A-Z])([^A-Z]+)/g)) {
      if (letter === "G") this.#setMode(Number(value));
      else values[letter] = value;
    }
    const code = Number(values.D);
    if (code >= 10) {
      this.#aperture = this.#apertures.get(code);
      if (!this.#aperture)
        throw new InputError(
          `Aperture D${code} is not defined. The file must be RS-274X, with its apertures in it.`,
        );
    } else if (values.D) this.#operation = code;
    if (code < 10 || (values.X ?? values.Y ?? values.I ?? values.J)) this.#operate(values);
    if ([0, 2, 30].includes(Number(values.M))) {
      this.#close("SR");
      if (this.#contour || this.#blocks.length > 0)
        throw new InputError("The file ends within a region or a block.");
      this.hasEnded = true;
    }
  }

  #setMode(code: number): void {
    if (code >= 1 && code <= 3) this.#way = [0, -1, 1][code - 1];
    else if (code === 36 || code === 37) {
      this.#endContour();
      this.#contour = code === 36 ? [] : undefined;
    } else if (code === 70 || code === 71) this.#setUnit(code === 70 ? METRES.IN : METRES.MM);
    else if (code === 74 || code === 75) this.#isQuadrant = code === 74;
    else if (code === 90 || code === 91) this.#isIncremental = code === 91;
    else if (![0, 54, 55].includes(code)) throw new InputError(`G${code} is no Gerber command.`);
  }

  #coordinate(text: string, axis: number): number {
    const { digits, decimals, omitsTrailing } = this.#format!;
    const [, sign, figures] = /^([+-]?)(.*)$/.exec(text)!;
    const whole = omitsTrailing ? figures.padEnd(digits[axis], "0") : figures;
    const value = text.includes(".") ? Number(text) : Number(sign + whole) / 10 ** decimals[axis];
    if (Math.abs(value) < 1e7) return value;
    throw new InputError(`${quoted(text)} is no coordinate.`);
  }

  #operate({ X, Y, I = "0", J = "0" }: Record<string, string>): void {
    if (!this.#format)
      throw new InputError(
        "A coordinate comes before the format, such as %FSLAX46Y46*%. The file must be RS-274X.",
      );
    if (!this.#metres)
      throw new InputError(
        "A coordinate comes before the unit. Put %MOMM*% or %MOIN*% at the top.",
      );
    const from = this.#at;
    const [x, y] = [X, Y].map((text, axis) =>
      text ? this.#coordinate(text, axis) + (this.#isIncremental ? from[axis] : 0) : from[axis],
    );
    const to = (this.#at = [x, y]);
    if (this.#operation === 2) return this.#endContour();
    if (this.#operation === 3 && !this.#contour) {
      return this.#image.stamp(this.#selected().image, this.#apertureAt(to), this.#isClear);
    }
    if (this.#operation !== 1)
      throw new InputError(
        `This needs D01${this.#contour ? " or D02, within a region" : ", D02 or D03"}.`,
      );
    const offset: Point = [this.#coordinate(I, 0), this.#coordinate(J, 1)];
    const points = [
      from,
      ...(this.#way ? gerberArc(from, to, offset, this.#way, this.#isQuadrant) : [to]),
    ];
    if (this.#contour) this.#contour.push(...points.slice(this.#contour.length > 0 ? 1 : 0));
    else this.#draw(points);
  }

  #selected(): Aperture {
    if (this.#aperture) return this.#aperture;
    throw new InputError("No aperture is selected before this.");
  }

  #apertureAt(at: Point): Transform {
    const { mirror, degrees, scale } = this.#loaded;
    return placement(at, degrees, plus([0, 0], mirror, scale));
  }

  #draw(points: Point[]): void {
    const { pen, diameter } = this.#selected();
    if (!pen)
      throw new InputError(
        "A line cannot be drawn with a macro or a block. Select a round aperture.",
      );
    const area = stepsOf(points).map(([a, b]) =>
      diameter === undefined
        ? swept(placed(this.#apertureAt([0, 0]), pen), a, b)
        : stroke(a, b, diameter * this.#loaded.scale),
    );
    this.#image.mark({ area, isClear: this.#isClear });
    this.#image.lines.push({ points, place: this.place });
  }

  #endContour(): void {
    const points = this.#contour?.splice(0) ?? [];
    if (points.length < 3) return;
    this.#image.mark({ area: [anticlockwise(points)], isClear: this.#isClear });
    this.#image.contours.push({ points: [...points, points[0]], place: this.place });
  }
}
