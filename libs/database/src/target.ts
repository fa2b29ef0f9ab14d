import type { Socket } from 'node:net';
import { DatabaseFailure } from './failure';

/** Where a pool connects. */
export interface Target {
  readonly url: string;
  /** The environment variable that chose it. */
  readonly setting: string;
  /** Its name in messages, which holds no password. */
  readonly place: string;
  /** Awaited before each use of a connection. */
  ensureRunning?(): Promise<void>;
  /** Asked when a connection is lost: a server with no room for its log dies before it is heard. */
  isDiskFull?(): Promise<boolean>;
  /** Makes each connection's socket, for an owner that may have to cut it. */
  readonly newSocket?: () => Socket;
}

// An @ after the host is the end of an unescaped password, which would be shown as the database.
const URL_SHAPE = /^postgres(ql)?:\/\/[^/?#]*([/?][^@#]*)?$/;

export function serverTarget(setting: string, url: string): Target {
  // PostgreSQL allows a user with no host, which the URL standard does not.
  const standard = url.replace('@/', '@localhost/');
  if (!URL_SHAPE.test(url) || !URL.canParse(standard)) {
    throw new DatabaseFailure(
      'database-url-malformed',
      `${setting} is not a PostgreSQL URL. Write it as postgresql://USER:PASSWORD@HOST:PORT/DATABASE, ` +
        'with any of @ / ? # % in the password percent-encoded (@ is %40).',
    );
  }
  const { host, pathname, searchParams } = new URL(standard);
  const name = pathname.length > 1 ? `database "${pathname.slice(1)}"` : 'the default database';
  return { url, setting, place: `${name} at ${searchParams.get('host') ?? (host || 'localhost')}` };
}
