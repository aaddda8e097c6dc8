import { formatNumber, formatQuantity } from "./labels.ts";

const MOST_ITEMS = 8;
const MOST_LINES = 20;

/** A monitor's results as text: a line for each, and for each item of a list of records. */
export function headlines(results: unknown): string[] {
  if (!isRecord(results)) return [describe(results)];
  return Object.entries(results).flatMap(([key, value]) => {
    if (!Array.isArray(value) || !value.every(isRecord)) return [`${key} ${describe(value)}`];
    const more = value.length > MOST_LINES ? ["  …"] : [];
    return [
      `${key} ${value.length}`,
      ...value.slice(0, MOST_LINES).map((item) => `  ${describe(item)}`),
      ...more,
    ];
  });
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function describe(value: unknown): string {
  if (typeof value === "number")
    return Number.isSafeInteger(value) ? `${value}` : formatNumber(value, 5);
  if (Array.isArray(value)) {
    const more = value.length > MOST_ITEMS ? ", …" : "";
    return `[${value.slice(0, MOST_ITEMS).map(describe).join(", ")}${more}]`;
  }
  if (!isRecord(value)) return String(value);
  const parts = Object.entries(value).map(([key, part]) => {
    if (key === "frequency") return `at ${formatQuantity(Number(part), "Hz", 7)}`;
    return key === "value" ? describe(part) : `${key} ${describe(part)}`;
  });
  return parts.join(", ").replace(", at ", " at ");
}
