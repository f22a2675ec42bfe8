// Holds the built package to its byte budgets.
import { BUDGETS, entryWith, measureBundle } from './bundle-size.js';

for (const { hooks, limit } of BUDGETS) {
  const { bytes, inputs } = await measureBundle(entryWith(hooks));
  console.log(`createClient with ${hooks}: ${bytes} of ${limit} bytes, minified and gzipped`);
  if (bytes > limit) process.exitCode = 1;
  if (process.argv.includes('--files')) {
    for (const [file, { bytesInOutput }] of Object.entries(inputs))
      if (bytesInOutput) console.log(`  ${bytesInOutput}\t${file}`);
  }
}
