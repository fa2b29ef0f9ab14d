#!/usr/bin/env node
import { run } from './cli';

// A reader such as `head` may leave early. The command still finishes, and gives its own status.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', ({ code }: NodeJS.ErrnoException) => {
    if (code !== 'EPIPE') process.exitCode = 1;
  });
}

void run(process.argv.slice(2), process).then((status) => {
  if (status) process.exitCode = status;
});
