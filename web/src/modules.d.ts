// What build.mjs supplies.

declare module "steer:module" {
  export interface Steer {
    HEAPU8: Uint8Array;
    _malloc(size: number): number;
    _free(address: number): void;
    _player_start(): void;
    _player_add_string(address: number, size: number): void;
    _player_add_number(value: number): void;
    _player_post(): void;
  }
  export default function create(settings: {
    page: object;
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object;
  }): Promise<Steer>;
}

declare module "steer:bundle" {
  export const scenes: Record<string, string>;
  export const firstScene: string;
  export const meta: string;
  export const wasm: { url: string; size: number };
  export const workerUrl: string;
}
