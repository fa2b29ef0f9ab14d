import type { Client } from 'pg';
import type { Cluster } from './cluster';
import { postmaster, shutDown } from './postmaster';

// "qram" in ASCII.
const KEY = '1903321453, 0';

/**
 * A process's claim on the embedded server: a shared advisory lock on a connection of its own, which
 * dies with the process. Whoever can take the lock exclusively is the last, and stops the server
 * while holding it, so a newcomer waits and then starts the next one.
 */
export class Lease {
  held = true;

  private constructor(
    private readonly cluster: Cluster,
    private readonly client: Client,
  ) {
    client.on('error', () => (this.held = false));
  }

  static async take(cluster: Cluster): Promise<Lease> {
    // Loaded here so that the server is spawned first.
    const { default: pg } = await import('pg');
    const client = new pg.Client({ connectionString: cluster.endpoint.url });
    const lease = new Lease(cluster, client);
    try {
      await client.connect();
      await client.query(`SELECT pg_advisory_lock_shared(${KEY})`);
      return lease;
    } catch (error) {
      await client.end();
      throw error;
    }
  }

  /** Gives the claim up, and stops the server if no other is left. Throws if the lease was lost. */
  async release(): Promise<void> {
    try {
      // Unlock first: two that leave together would otherwise each see the other's lock.
      await this.client.query(`SELECT pg_advisory_unlock_shared(${KEY})`);
      const { rows } = await this.client.query<{ last: boolean }>(
        `SELECT pg_try_advisory_lock(${KEY}) AS last`,
      );
      const server = postmaster(this.cluster);
      if (rows[0]?.last && server) await shutDown(this.cluster, server.pid);
    } finally {
      await this.client.end();
    }
  }
}
