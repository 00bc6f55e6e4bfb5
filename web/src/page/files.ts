import { LARGEST_SCENE } from "./link.ts";

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "text/x-lua" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** UTF-8, UTF-16 or Latin-1, as the desktop's player takes. Its errors are for the user. */
export async function readScene(file: File): Promise<string> {
  if (file.size > LARGEST_SCENE) throw new Error(`${file.name} is too large: a scene has at most 1 MB here.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  let text: string;
  try {
    text = new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("latin1").decode(bytes);
  }
  if (text.includes("\0"))
    throw new Error(`${file.name} is not text. A scene is a Lua script, and not a compiled one.`);
  return text;
}
