/** Makes text safe in HTML and XML, between tags and in quoted attributes. */
export function escapeText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export type Attributes = Record<string, string | number | undefined>;

/** An element. Its attributes are escaped here; its children must be markup already. */
export function tag(name: string, attributes: Attributes, ...children: string[]): string {
  const opening = openingTag(name, attributes);
  return `${opening}${children.join(children.length > 1 ? "\n" : "")}</${name}>`;
}

export function openingTag(name: string, attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `<${name}${given.map(([key, value]) => ` ${key}="${escapeText(String(value))}"`).join("")}>`;
}
