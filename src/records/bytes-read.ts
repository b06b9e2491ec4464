/** Bytes that a reader has just taken from a file. They are valid only during the call. */
export interface BytesRead {
  readonly path: string;
  readonly position: number;
  readonly bytes: Uint8Array;
}

const listeners = new Set<(read: BytesRead) => void>();

export function announceRead(read: BytesRead): void {
  for (const listener of listeners) listener(read);
}

/** Shows `listener`, which must not throw, the reads of the whole process that are announced while `work` runs. */
export async function overhearReads<Result>(
  listener: (read: BytesRead) => void,
  work: () => Promise<Result>,
): Promise<Result> {
  listeners.add(listener);
  try {
    return await work();
  } finally {
    listeners.delete(listener);
  }
}
