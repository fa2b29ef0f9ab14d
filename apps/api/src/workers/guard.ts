// A thread in each worker, which acts even while the worker's own is stuck in a job.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { OUT_OF_MEMORY } from './protocol';

const LOOK_EVERY_MS = 100;

const { server, mostBytes } = workerData as { server: number; mostBytes: number };

// On Windows the parent's id never changes, but there the system ends Node's children with it.
setInterval(() => {
  // V8's own limit covers only the heap, and not buffers.
  const isTooLarge = process.memoryUsage.rss() > mostBytes;
  try {
    if (isTooLarge) writeSync(2, OUT_OF_MEMORY);
  } finally {
    if (isTooLarge || process.ppid !== server) process.kill(process.pid, 'SIGKILL');
  }
}, LOOK_EVERY_MS);
