import { readFileSync } from 'node:fs';
import { lackOfAddressSpace } from './address-space.js';

/** Only the pages that are touched take memory. It never grows, since growing would void every view of it. */
const MEMORY_MB = 512;

/** Tests ask for the slower kernels that check their bounds. */
const FILE = process.env.EDR_CHECK_BOUNDS ? 'kernels-checked.wasm' : 'kernels.wasm';

type Arrays = Float32Array | Float64Array | Int32Array | Int16Array | Uint8Array;
type Argument = number | boolean | Arrays;
type Exports = Record<string, (...args: number[]) => number>;

let buffer: ArrayBuffer;
let exported: Exports;

/** Only on first use: a process that merely plans a run or reads its results has no need of the kernels. */
function load(): Exports {
  const memory = reserveMemory();
  // The path holds from src/dsp and from dist/dsp alike.
  const compiled = new WebAssembly.Module(readFileSync(new URL(`../../dist/${FILE}`, import.meta.url)));
  ({ buffer } = memory);
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as Exports;
}

function reserveMemory(): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 16 * MEMORY_MB, maximum: 16 * MEMORY_MB });
  } catch (error) {
    throw lackOfAddressSpace(error);
  }
}

/** Runs `work`, which must not await, and then frees every scratch array that it made. */
export function withScratch<Result>(work: () => Result): Result {
  const top = (exported ??= load()).mark();
  try {
    return work();
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError && error.message.includes('unreachable'))) throw error;
    throw new RangeError(`it needs more than ${MEMORY_MB} MB of working memory. Analyse fewer leads, with --signals`, {
      cause: error,
    });
  } finally {
    exported.release(top);
  }
}

/** Arrays that kernels can write to, all 0 at first. They may be made and used only inside `withScratch`. */
export const scratch = {
  floats: (length: number): Float32Array => new Float32Array(buffer, exported.reserve(4 * length), length).fill(0),
  doubles: (length: number): Float64Array => new Float64Array(buffer, exported.reserve(8 * length), length).fill(0),
  ints: (length: number): Int32Array => new Int32Array(buffer, exported.reserve(4 * length), length).fill(0),
  bytes: (length: number): Uint8Array => new Uint8Array(buffer, exported.reserve(length), length).fill(0),
  /** As the memory was left, for large arrays that a kernel fills. */
  unsetFloats: (length: number): Float32Array => new Float32Array(buffer, exported.reserve(4 * length), length),
  unsetDoubles: (length: number): Float64Array => new Float64Array(buffer, exported.reserve(8 * length), length),
  unsetShorts: (length: number): Int16Array => new Int16Array(buffer, exported.reserve(2 * length), length),
  copy<Kind extends Arrays>(values: Kind): Kind {
    const Same = values.constructor as new (buffer: ArrayBuffer, at: number, length: number) => Kind;
    const copy = new Same(buffer, exported.reserve(values.byteLength), values.length);
    copy.set(values);
    return copy;
  },
  /** The array itself if the kernels can reach it, else a copy. */
  share: <Kind extends Arrays>(values: Kind): Kind => (values.buffer === buffer ? values : scratch.copy(values)),
};

/**
 * For kernels.ts, which the build writes. An array from outside `scratch` is copied in, and what the kernel writes to
 * that copy is lost.
 */
export function kernel<Parameters extends readonly Argument[], Result = number>(
  name: string,
): (...args: Parameters) => Result {
  return (...args) =>
    withScratch(() => {
      const plain = args.map((arg) => (typeof arg === 'object' ? scratch.share(arg).byteOffset : +arg));
      return exported[name](...plain) as Result;
    });
}
