/** A weight and the name of the pair that it multiplies. */
export type Term = [weight: number, value: string];

/** Straight-line AssemblyScript on pairs, written a value at a time. */
export class Code {
  /** The kernels load their weights from a table, because V8 builds a v128 constant slowly. */
  readonly constants: number[] = [];
  private readonly lines: string[] = [];
  private readonly known = new Map<string, string>();

  text(): string {
    return `${this.lines.join("\n")}\n`;
  }

  line(text: string): void {
    this.lines.push(text);
  }

  /** Returns how many additions and multiplications of pairs its body has. */
  function(signature: string, body: () => void): number {
    this.known.clear();
    this.line(`\nfunction ${signature}: void {`);
    body();
    this.line("}");
    return [...this.known.keys()].join("\n").match(/^(add|sub|mul)|Add/gm)?.length ?? 0;
  }

  /** `name(order, …)`, which calls `name0`, `name1`, … */
  dispatcher(name: string, pointers: string[], orders: number[]): void {
    const parameters = pointers.map((pointer) => `${pointer}: usize`).join(", ");
    this.line(`\n@inline\nexport function ${name}(order: i32, ${parameters}): void {`);
    this.line("switch (order) {");
    for (const k of orders) this.line(`case ${k}: ${name}${k}(${pointers.join(", ")}); break;`);
    this.line("}\n}");
  }

  /** Makes a value the first time that a function asks for it. */
  once(key: string, make: () => string): string {
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key)!;
  }

  load(pointer: string, index: number): string {
    return this.value(`v128.load(${pointer}, ${index} * PAIR)`);
  }

  /** Later uses load again, which is cheaper than keeping a value on the stack. */
  forgetLoads(): void {
    for (const key of this.known.keys()) if (key.startsWith("v128.load")) this.known.delete(key);
  }

  store(pointer: string, index: number, value: string): void {
    this.line(`v128.store(${pointer}, ${value}, ${index} * PAIR);`);
  }

  /** Σ weight · value, with no multiplication by ±1. */
  sum(terms: Term[]): string {
    const [[weight, value], ...rest] = terms.toSorted(
      ([a], [b]) => Number(b === 1) - Number(a === 1),
    );
    let total = weight === 1 ? value : this.value(`mul(${this.constant(weight)}, ${value})`);
    for (const [weight, value] of rest) {
      if (weight === 1) total = this.value(`add(${total}, ${value})`);
      else if (weight === -1) total = this.value(`sub(${total}, ${value})`);
      else total = this.value(`mulAdd(${this.constant(weight)}, ${value}, ${total})`);
    }
    return total;
  }

  private constant(value: number): string {
    if (!this.constants.includes(value)) this.constants.push(value);
    return this.load("constants", this.constants.indexOf(value));
  }

  private value(expression: string): string {
    return this.once(expression, () => {
      const name = `p${this.lines.length}`;
      this.line(`const ${name} = ${expression};`);
      return name;
    });
  }
}
