const { writeSync } = require('node:fs');

// The embedded server's watchdog inherits Node's flags but not the descriptor.
process.on('exit', () => {
  try {
    writeSync(3, String(process.resourceUsage().maxRSS));
  } catch {
    // Nobody is measuring this process.
  }
});
