// The program of a worker process. It takes one record at a time, and stays warm for the next.

import { processRecord } from './process-record.js';
import type { Task } from './task.js';

process.on('message', (task: Task) => {
  // Sending fails only if the parent is gone, and `disconnect` deals with that.
  void processRecord(task).then((reply) => process.send?.(reply, () => {}));
});
// Whether a hang-up ends the run is for the parent to decide.
process.on('SIGHUP', () => {});
process.on('disconnect', () => process.exit());
