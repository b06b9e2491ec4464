import { checkBounds, forgetArrays, noteArray } from './bounds';

/** An array is a bare address, and carries no length. */
@unmanaged
export class Numbers<T> {
  [key: number]: T;

  @operator('[]')
  get(index: i32): T {
    return load<T>(addressOf(this, index, sizeof<T>()));
  }

  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(addressOf(this, index, sizeof<T>()), value);
  }
}

export type Floats = Numbers<f32>;
export type Doubles = Numbers<f64>;
export type Ints = Numbers<i32>;
export type Shorts = Numbers<i16>;
export type Bytes = Numbers<u8>;

/** Where to read or write so many `bytes`, from the element `index` on. Every access should get its address here. */
export function addressOf<T>(array: Numbers<T>, index: i32, bytes: i32): usize {
  const address = changetype<usize>(array) + (index << alignof<T>());
  if (CHECK_BOUNDS) checkBounds(address, bytes);
  return address;
}

// Memory is a stack. src/dsp/wasm.ts gives back what a kernel took as soon as the kernel returns.
let top: usize = (__heap_base + 15) & ~15;

/** Takes memory as it was left. Four floats past its end may still be read and written. */
export function reserve(bytes: i32): usize {
  const address = top;
  const end = u64(top) + ((u64(u32(bytes)) + 31) & ~15);
  if (end > u64(memory.size()) << 16) unreachable();
  top = CHECK_BOUNDS ? noteArray(address, usize(end)) : usize(end);
  return address;
}

export function mark(): usize {
  return top;
}

export function release(to: usize): void {
  if (CHECK_BOUNDS) forgetArrays(to, top);
  top = to;
}

function zeroed(bytes: i32): usize {
  const address = reserve(bytes);
  memory.fill(address, 0, top - address);
  return address;
}

export function floats(count: i32): Floats {
  return changetype<Floats>(zeroed(4 * count));
}

/** For a large array that is written before it is read. */
export function unsetFloats(count: i32): Floats {
  return changetype<Floats>(reserve(4 * count));
}

export function doubles(count: i32): Doubles {
  return changetype<Doubles>(zeroed(8 * count));
}

export function unsetDoubles(count: i32): Doubles {
  return changetype<Doubles>(reserve(8 * count));
}

export function ints(count: i32): Ints {
  return changetype<Ints>(zeroed(4 * count));
}

export function bytes(count: i32): Bytes {
  return changetype<Bytes>(zeroed(count));
}

/** The part of an array that starts at `index`. */
export function from<T>(array: Numbers<T>, index: i32): Numbers<T> {
  return changetype<Numbers<T>>(changetype<usize>(array) + index * sizeof<T>());
}

export function copy<T>(target: Numbers<T>, source: Numbers<T>, count: i32): void {
  const bytes = count * sizeof<T>();
  memory.copy(addressOf(target, 0, bytes), addressOf(source, 0, bytes), bytes);
}

export function clear<T>(array: Numbers<T>, count: i32): void {
  const bytes = count * sizeof<T>();
  memory.fill(addressOf(array, 0, bytes), 0, bytes);
}
