import { readFileSync } from 'node:fs';
import { distUrl } from './assets.ts';
import { PointbinError } from './errors.ts';

/** TypeScript declares this only among a browser's globals. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports?: object) => { exports: unknown };
};

export interface WasmMemory {
  /** Growing replaces it, and empties the views of the old one. */
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

const modules = new Map<string, object>();

/** The exports of a new instance of dist/assets/NAME.wasm, which has a memory of its own. */
export function instantiate<Exports>(name: string, imports?: object): Exports {
  const module = modules.get(name) ?? new WebAssembly.Module(readFileSync(distUrl(`assets/${name}.wasm`)));
  modules.set(name, module);
  try {
    return new WebAssembly.Instance(module, imports).exports as Exports;
  } catch (cause) {
    // V8 reserves about 10 GB of addresses for each memory, however little of it is used.
    const remedy = 'raise the limit on virtual memory (ulimit -v), or run node with --disable-wasm-trap-handler';
    throw new PointbinError('LIMIT', `cannot reserve memory for WebAssembly; ${remedy}`, { cause });
  }
}
