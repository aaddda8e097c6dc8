/** Files that the user drops on the page or picks. They never leave the browser. */
import { byId } from "./dom.ts";
import type { Files } from "./engine/protocol.ts";

export interface Dropped {
  /** The name and the text of the case among them. */
  case?: { name: string; text: string };
  /** All others. */
  files: Files;
}

export function acceptFiles(
  take: (dropped: Dropped) => void,
  fail: (message: string) => void,
): void {
  const picker = byId<HTMLInputElement>("files");
  const accept = (list: File[]): void => {
    if (list.length === 0) return;
    read(list).then(take, () => fail("That could not be read. Drop files, not a folder."));
  };
  byId("open").onclick = () => picker.click();
  picker.onchange = () => {
    accept([...picker.files!]);
    picker.value = "";
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") accept([...event.dataTransfer.files]);
    });
  }
}

async function read(list: File[]): Promise<Dropped> {
  const found = list.find(({ name }) => /\.(ya?ml|json)$/i.test(name));
  const others = list
    .filter((file) => file !== found)
    .map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())]);
  return {
    case: found && { name: found.name, text: await found.text() },
    files: Object.fromEntries(await Promise.all(others)),
  };
}
