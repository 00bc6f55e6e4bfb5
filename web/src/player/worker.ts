// The player runs in a worker, so that no scene can hold up the page or reach it.
import create, { type Steer } from "steer:module";
import type { Order, Reply, Request } from "../messages.ts";
import { Imports } from "./imports.ts";

const imports = new Imports();
const encoder = new TextEncoder();

function addString(steer: Steer, text: string): void {
  const bytes = encoder.encode(text);
  const address = steer._malloc(bytes.length + 1);
  if (!address) throw new Error("not enough memory");
  steer.HEAPU8.set(bytes, address);
  steer._player_add_string(address, bytes.length);
  steer._free(address);
}

function obey(steer: Steer, order: Order): void {
  if (order[0] === "resize") imports.screen.resize(order[1], order[2], order[3]);
  for (const value of order) {
    if (typeof value === "string") addString(steer, value);
    else steer._player_add_number(value);
  }
  steer._player_post();
}

function start(module: WebAssembly.Module): Promise<Steer> {
  return new Promise((resolve, reject) => {
    create({
      page: imports,
      instantiateWasm(needs, done) {
        WebAssembly.instantiate(module, needs).then(done, reject);
        return {};
      },
    })
      .then((steer) => {
        imports.heap = () => steer.HEAPU8;
        steer._player_start();
        resolve(steer);
      })
      .catch(reject);
  });
}

async function answer(started: Promise<Steer>, request: Request): Promise<Reply> {
  try {
    const steer = await started;
    for (const order of request) obey(steer, order);
    return { ...imports.take(), picture: imports.screen.takePicture() };
  } catch (error) {
    return { ...imports.take(), crash: error instanceof Error ? error.message : String(error) };
  }
}

self.onmessage = (first: MessageEvent<WebAssembly.Module>) => {
  const started = start(first.data);
  self.onmessage = async ({ data }: MessageEvent<Request>) => {
    const reply = await answer(started, data);
    self.postMessage(reply, { transfer: reply.picture ? [reply.picture] : [] });
  };
};
