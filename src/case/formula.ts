/**
 * Formulas, read by recursive descent. From the loosest binding to the tightest:
 *
 *     comparison = sum [("<" | "<=" | ">" | ">=") sum]
 *     sum        = product {("+" | "-") product}
 *     product    = signed {("*" | "/") signed}
 *     signed     = ("+" | "-") signed | power
 *     power      = atom ["^" signed]
 *     atom       = number [unit] | name | name "(" comparison {"," comparison} ")" | "(" comparison ")"
 */
import { InputError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { C0, EPS0, MU0, Z0 } from "../physics/constants.ts";
import {
  apply,
  constant,
  evaluator,
  type Expression,
  type Operation,
  OPERATIONS,
  variable,
  type Variable,
  VARIABLES,
} from "../physics/expression.ts";
import { DIMENSIONS, findUnit, type Kind, type Unit } from "./units.ts";

export const MAX_FORMULA_LENGTH = 2000;
const MAX_FORMULA_NESTING = 32;

const CONSTANTS = new Map(Object.entries({ pi: Math.PI, c0: C0, mu0: MU0, eps0: EPS0, Z0 }));

// prettier-ignore
const SAME_NAME = [
  "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh",
  "exp", "log", "log10", "sqrt", "pow", "abs", "sign", "floor", "ceil", "mod", "min", "max",
] as const;
const FUNCTIONS = new Map<string, Operation>([
  ...SAME_NAME.map((name) => [name, name] as const),
  ["ln", "log"],
  ["if", "choose"],
]);

const INFIX = new Map<string, (a: Expression, b: Expression) => Expression>([
  ["<", (a, b) => apply("less", a, b)],
  ["<=", (a, b) => apply("lessOrEqual", a, b)],
  [">", (a, b) => apply("less", b, a)],
  [">=", (a, b) => apply("lessOrEqual", b, a)],
  ["+", (a, b) => apply("add", a, b)],
  ["-", (a, b) => apply("subtract", a, b)],
  ["*", (a, b) => apply("multiply", a, b)],
  ["/", (a, b) => apply("divide", a, b)],
]);
const COMPARISONS = ["<", "<=", ">", ">="];

/** A number, whose exponent may be Fortran's `d`; a name; or a symbol. */
const TOKEN = /((?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?)|([a-z_µ]\w*|°)|[<>]=|\*\*|\S/giu;

/** What word processors make of symbols, and the power of Fortran and Python. */
const SPELLINGS = new Map(Object.entries({ "**": "^", "−": "-", "×": "*", "·": "*", π: "pi" }));

interface Token {
  kind: "number" | "name" | "symbol" | "end";
  text: string;
  column: number;
}

/** The numerical values of the metre and the second. They are 1, except in a test of a formula's dimension. */
interface Scales {
  metre: number;
  second: number;
}

/** Reads a formula in the given variables. What is constant in it is worked out at once. */
export function parseFormula(
  text: string,
  variables: readonly Variable[] = VARIABLES,
  scales: Scales = { metre: 1, second: 1 },
): Expression {
  if (text.length > MAX_FORMULA_LENGTH) {
    throw new InputError(
      `A formula may have ${MAX_FORMULA_LENGTH} characters, and this one has ${text.length}.`,
    );
  }
  return new Parser(text, variables, scales).formula();
}

/** The value of a formula without variables. */
export function constantFormula(text: string, scales?: Scales): number {
  return evaluator(parseFormula(text, [], scales))(0, 0, 0, 0);
}

/** Whether a number in the formula has a unit. */
export function hasUnits(text: string): boolean {
  return unitsIn(text).length > 0;
}

/** Whether it has some, and they are all angles, as in 12*cos(30 deg). */
export function hasOnlyAngles(text: string): boolean {
  const units = unitsIn(text);
  return units.length > 0 && units.every(({ kind }) => kind === "an angle");
}

/** Whether a name is that of a constant, a variable or a function. */
export function isReserved(name: string): boolean {
  return CONSTANTS.has(name) || FUNCTIONS.has(name) || VARIABLES.some((one) => one === name);
}

function unitsIn(text: string): Unit[] {
  const tokens = tokenize(text.slice(0, MAX_FORMULA_LENGTH));
  return tokens.flatMap(
    ({ kind }, index) => (kind === "number" && unitOf(tokens[index + 1])) || [],
  );
}

/** A single letter must be in its own case: 2M and 2S are more likely to be products. */
function unitOf({ kind, text }: Token): Unit | undefined {
  if (kind !== "name" || /^[A-Z]$/.test(text)) return undefined;
  const unit = findUnit(text, Object.keys(DIMENSIONS) as Kind[]);
  return unit && DIMENSIONS[unit.kind] && unit;
}

export function tokenize(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: typed, 1: number, 2: name, index }): Token => {
    const kind = number ? "number" : name || typed === "π" ? "name" : "symbol";
    return { kind, text: SPELLINGS.get(typed) ?? typed, column: index + 1 };
  });
  return [...tokens, { kind: "end", text: "", column: text.length + 1 }];
}

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly variables: readonly Variable[],
    private readonly scales: Scales,
  ) {
    this.tokens = tokenize(text);
  }

  formula(): Expression {
    const expression = this.comparison();
    if (this.next.kind !== "end") this.unexpected("an operator");
    return expression;
  }

  private comparison(): Expression {
    const left = this.sum();
    const symbol = this.take(...COMPARISONS);
    if (!symbol) return left;
    const right = this.sum();
    if (COMPARISONS.includes(this.next.text)) {
      this.fail(this.next, "Comparisons do not chain: write (a < x) * (x < b).");
    }
    return this.infix(symbol, left, right);
  }

  private sum(): Expression {
    return this.chain(["+", "-"], () => this.chain(["*", "/"], () => this.signed()));
  }

  private chain(symbols: string[], operand: () => Expression): Expression {
    let left = operand();
    for (let symbol; (symbol = this.take(...symbols));) left = this.infix(symbol, left, operand());
    return left;
  }

  /** Every recursion passes through here, so this is where nesting is counted. */
  private signed(): Expression {
    if (++this.depth > MAX_FORMULA_NESTING) {
      this.fail(this.next, `A formula may nest ${MAX_FORMULA_NESTING} deep.`);
    }
    const sign = this.take("+", "-");
    const operand = sign ? this.signed() : this.power();
    this.depth--;
    return sign?.text === "-" ? apply("negate", operand) : operand;
  }

  private power(): Expression {
    const base = this.atom();
    const symbol = this.take("^");
    return symbol ? this.finite(symbol, apply("pow", base, this.signed())) : base;
  }

  private atom(): Expression {
    if (this.take("(")) {
      const inside = this.comparison();
      if (!this.take(")")) this.unexpected('")"');
      return inside;
    }
    const token = this.next;
    if (token.kind !== "number" && token.kind !== "name") this.unexpected("a number or a name");
    this.position++;
    if (token.kind === "name") return this.take("(") ? this.call(token) : this.name(token);
    return this.finite(token, constant(Number(token.text.replace(/d/i, "e")) * this.unit()));
  }

  /** The size of the unit that follows a number, or 1. */
  private unit(): number {
    const unit = unitOf(this.next);
    if (!unit) return 1;
    this.position++;
    if (this.next.text === "^") this.fail(this.next, "Put the number and its unit in brackets.");
    const [length, time] = DIMENSIONS[unit.kind]!;
    return unit.size * this.scales.metre ** length * this.scales.second ** time;
  }

  private name(token: Token): Expression {
    const name = token.text;
    const value = CONSTANTS.get(name);
    if (name === "c0") return constant((C0 * this.scales.metre) / this.scales.second);
    if (value !== undefined) return constant(value);
    const known = this.variables.find((candidate) => candidate === name);
    if (known) return variable(known);
    if (VARIABLES.some((candidate) => candidate === name)) {
      const allowed =
        this.variables.length > 0 ? `depend on ${this.variables.join(", ")} only` : "";
      this.fail(token, `This value must ${allowed || "be a constant"}, so it cannot use ${name}.`);
    }
    if (FUNCTIONS.has(name)) this.fail(token, `${name} needs brackets, as in ${name}(…).`);
    const names = [...CONSTANTS.keys(), ...this.variables];
    const cure = name === "e" ? "Write exp(1)." : `Choose from ${names.join(", ")}.`;
    this.fail(token, `Unknown name "${name}". ${name.length > 1 ? suggest(name, names) : cure}`);
  }

  private call(token: Token): Expression {
    const name = token.text;
    const operation = FUNCTIONS.get(name);
    if (!operation) {
      const isValue = CONSTANTS.has(name) || VARIABLES.some((candidate) => candidate === name);
      const cure = isValue
        ? `Write ${name}*(…) to multiply.`
        : suggest(name, [...FUNCTIONS.keys()]);
      this.fail(token, `Unknown function "${name}". ${cure}`);
    }
    const operands = [this.comparison()];
    while (this.take(",")) operands.push(this.comparison());
    if (!this.take(")")) this.unexpected('")"');
    const wanted = OPERATIONS[operation].length;
    if (operands.length !== wanted) {
      const noun = wanted === 1 ? "argument" : "arguments";
      this.fail(token, `${name} takes ${wanted} ${noun}, not ${operands.length}.`);
    }
    return this.finite(token, apply(operation, ...operands));
  }

  private infix(symbol: Token, left: Expression, right: Expression): Expression {
    return this.finite(symbol, INFIX.get(symbol.text)!(left, right));
  }

  private finite(token: Token, expression: Expression): Expression {
    if (expression.kind !== "constant" || Number.isFinite(expression.value)) return expression;
    this.fail(token, `"${token.text}" gives ${expression.value} here, not a finite number.`);
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take(...symbols: string[]): Token | undefined {
    return symbols.includes(this.next.text) ? this.tokens[this.position++] : undefined;
  }

  private unexpected(wanted: string): never {
    const { kind, text } = this.next;
    const found = kind === "end" ? "the formula ends" : `found "${text}"`;
    const previous = this.tokens[this.position - 1] as Token | undefined;
    let cure = "";
    if (text === "," && previous?.kind === "number") cure = " Decimals take a point, as in 0.5.";
    else if (kind === "name" && previous?.kind === "number") {
      cure = " Multiply with *. Only lengths, times, frequencies and angles take a unit here.";
    } else if (kind === "name" || kind === "number" || text === "(") cure = " Multiply with *.";
    this.fail(this.next, `Expected ${wanted}, but ${found}.${cure}`);
  }

  private fail({ column }: Token, reason: string): never {
    const start = Math.max(0, column - 40);
    const [before, after] = [start > 0 ? "…" : "", start + 60 < this.text.length ? "…" : ""];
    const excerpt = before + this.text.slice(start, start + 60) + after;
    throw new InputError(`In ${JSON.stringify(excerpt)} at column ${column}: ${reason}`);
  }
}
