import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from './cluster';
import { Lease } from './lease';
import { postmaster } from './postmaster';

const RETRY_MS = 20;
const MOST_REFUSALS = 500;

/**
 * Stops the cluster's server unless some process holds a lease. One that is starting or recovering
 * is waited for; `graceMs` is for one so newly spawned that it has no lock file yet.
 */
export async function sweep(cluster: Cluster, graceMs: number): Promise<void> {
  for (let waited = 0, refusals = 0; refusals < MOST_REFUSALS; waited += RETRY_MS) {
    const server = postmaster(cluster);
    if (!server && waited >= graceMs) return;
    try {
      if (server?.ready) {
        await (await Lease.take(cluster)).release();
        return;
      }
    } catch {
      refusals++;
    }
    await sleep(RETRY_MS);
  }
}
