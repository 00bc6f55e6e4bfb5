import { wasm } from "steer:bundle";

const NEEDS = "It needs WebAssembly with SIMD, as in Chrome 105, Firefox 121 or Safari 16.4.";

/** Progress goes by the size that the build noted, as a host may compress the file or give no length. */
async function download(progress: (share: number) => void): Promise<Uint8Array<ArrayBuffer>> {
  if (location.protocol === "file:") throw new Error("a browser runs this page only from a web server");
  const response = await fetch(wasm.url);
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const bytes = new Uint8Array(wasm.size);
  const reader = response.body.getReader();
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    if (size + piece.value.length <= wasm.size) bytes.set(piece.value, size);
    size += piece.value.length;
    progress(size / wasm.size);
  }
  if (size !== wasm.size) throw new Error(`steer.wasm has ${size} bytes, not ${wasm.size}`);
  return bytes;
}

/** Its errors are for the user. */
export async function fetchPlayer(progress: (share: number) => void): Promise<WebAssembly.Module> {
  if (!("WebAssembly" in window && "OffscreenCanvas" in window)) {
    throw new Error(`This browser cannot run the player. ${NEEDS}`);
  }
  const bytes = await download(progress).catch((error: Error) => {
    throw new Error(`The player did not load: ${error.message}. Your drafts are safe.`);
  });
  return WebAssembly.compile(bytes).catch(() => {
    throw new Error(`This browser cannot run the player. ${NEEDS}`);
  });
}
