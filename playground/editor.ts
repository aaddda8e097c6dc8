import { byId, element } from "./dom.ts";
import type { Fault } from "./engine/protocol.ts";

/** Comments, keys and numbers. It only picks colours, so it need not know all of YAML. */
const TOKEN = /((?<!\S)#.*)|((?<![\w$])[\w$]+(?=:(?:\s|$)))|((?<![\w.])\d[\d.]*(?:e[-+]?\d+)?)/g;
const CLASSES = ["comment", "key", "number"];

/** The text is checked once typing has paused for this many milliseconds. */
const PAUSE = 400;

/** The case's text, with its fault shown at its line. */
export class Editor {
  private readonly area = byId<HTMLTextAreaElement>("text");
  private readonly lines = byId("lines");
  private timer?: ReturnType<typeof setTimeout>;

  constructor(check: (text: string) => void) {
    this.area.oninput = () => {
      this.colour();
      clearTimeout(this.timer);
      this.timer = setTimeout(() => check(this.text), PAUSE);
    };
  }

  get text(): string {
    return this.area.value;
  }

  set text(text: string) {
    this.area.value = text;
    this.colour();
  }

  /** Shows a fault, or takes the last one away. */
  mark(fault?: Fault): HTMLElement | undefined {
    this.lines.querySelector("[data-fault]")?.removeAttribute("data-fault");
    this.area.ariaInvalid = String(fault !== undefined);
    byId("fault").textContent = fault?.message ?? "";
    if (!fault) return undefined;
    const { children } = this.lines;
    const line = children[Math.min(fault.line ?? 1, children.length) - 1] as HTMLElement;
    line.dataset.fault = fault.brief ?? fault.message;
    return line;
  }

  private colour(): void {
    clearTimeout(this.timer);
    const lines = document.createDocumentFragment();
    for (const text of this.text.split("\n")) lines.append(colouredLine(text));
    this.lines.replaceChildren(lines);
    this.mark();
  }
}

function colouredLine(text: string): HTMLElement {
  const line = Object.assign(element("div"), { className: "line" });
  // Splitting gives plain text, then one entry for each group of the pattern, and so on.
  text.split(TOKEN).forEach((part, i) => {
    const className = CLASSES[(i % 4) - 1];
    if (part) line.append(className ? Object.assign(element("span", part), { className }) : part);
  });
  return line;
}
