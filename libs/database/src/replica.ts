import { Socket } from 'node:net';
import { connectFailure } from './diagnosis';
import type { Pool } from './pool';
import type { Sql } from './sql';
import type { Target } from './target';

const SLOW_MS = 1000;
const PING_MS = 2000;
const REST_MS = 10_000;

/** A database that readers can do without, so one that falls silent is given up on quickly. */
export class Replica implements Sql {
  private readonly pool: Pool;
  private readonly sockets = new Set<Socket>();
  private restUntil = 0;

  constructor(
    private readonly target: Target,
    poolFor: (target: Target) => Pool,
  ) {
    const newSocket = () => {
      const socket = new Socket().once('close', () => this.sockets.delete(socket));
      this.sockets.add(socket);
      return socket;
    };
    this.pool = poolFor({ ...target, newSocket });
  }

  /** A statement may take any time, so long as the server still answers others. */
  async query<Row>(text: string, values?: unknown[]): Promise<Row[]> {
    if (performance.now() < this.restUntil) throw this.silence();
    const rows = this.pool.query<Row>(text, values);
    while (!(await settlesWithin(SLOW_MS, rows))) {
      if (await settlesWithin(PING_MS, rows, this.pool.query('SELECT'))) continue;
      this.restUntil = performance.now() + REST_MS;
      this.hangUp();
      throw this.silence();
    }
    return rows;
  }

  /** A polite goodbye would wait for a frozen server's answer. */
  async close(): Promise<void> {
    const closed = this.pool.close();
    while (!(await settlesWithin(SLOW_MS, closed))) this.hangUp();
    this.hangUp();
  }

  private hangUp(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  private silence(): Error {
    return connectFailure(new Error('it does not answer'), this.target.place, this.target.setting);
  }
}

function settlesWithin(ms: number, ...any: Promise<unknown>[]): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms, false);
    const settled = () => {
      clearTimeout(timer);
      resolve(true);
    };
    Promise.race(any).then(settled, settled);
  });
}
