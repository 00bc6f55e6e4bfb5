// A link's fragment is `scene=NAME`, and `&code=TEXT` if it carries one: UTF-8, deflated by zlib, in base64url.

const LONGEST_FRAGMENT = 64000; // which every browser takes
export const LARGEST_SCENE = 1 << 20; // bytes

export interface Linked {
  name?: string;
  text?: string;
}

class TooLarge extends Error {}

async function through(stream: GenericTransformStream, bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array>(stream).getReader();
  const result = new Uint8Array(LARGEST_SCENE);
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    if (size + piece.value.length > LARGEST_SCENE) {
      await reader.cancel();
      throw new TooLarge();
    }
    result.set(piece.value, size);
    size += piece.value.length;
  }
  return result.subarray(0, size);
}

export function fragmentFor(name: string): string {
  return `#${new URLSearchParams({ scene: name })}`;
}

/** Its errors are for the user, as are those of `readFragment`. */
export async function fragmentWith(name: string, text: string): Promise<string> {
  const refusal = new Error("This scene is too large for a link. Download it, and send the file.");
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > LARGEST_SCENE) throw refusal;
  const packed = await through(new CompressionStream("deflate"), bytes);
  const code = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = `${fragmentFor(name)}&code=${code.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  if (fragment.length > LONGEST_FRAGMENT) throw refusal;
  return fragment;
}

export async function readFragment(fragment: string): Promise<Linked> {
  const fields = new URLSearchParams(fragment.slice(1));
  const name = fields.get("scene") ?? undefined;
  const code = fields.get("code");
  try {
    if (fragment.length > LONGEST_FRAGMENT) throw new TooLarge();
    if (code === null && (name || fragment.length <= 1)) return { name };
    const packed = Uint8Array.from(atob((code ?? "").replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
      byte.charCodeAt(0),
    );
    const bytes = await through(new DecompressionStream("deflate"), packed);
    return { name, text: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch (error) {
    throw new Error(
      error instanceof TooLarge
        ? "This link is too large to open: a link has at most 64,000 characters, and its scene 1 MB."
        : "This link is broken: it was cut short or changed on its way. Ask for it again.",
    );
  }
}
