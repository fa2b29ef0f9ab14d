import { isIP } from 'node:net';
import { refuseFaults } from '#accounting/refusal';
import type { Fault } from '#tables/schema';

const MIB = 1024 * 1024;

export interface Provider {
  readonly issuer: string;
  readonly audience: string;
  readonly jwksUrl: string;
  readonly actorClaim: string;
  readonly roleClaim: string;
  readonly booksClaim?: string;
}

export type Settings = ReturnType<typeof readSettings>;

/** The server's settings, all checked before it listens. */
export function readSettings(env: NodeJS.ProcessEnv) {
  const faults: Fault[] = [];
  const fault = (column: string, problem: string, remedy: string) =>
    faults.push({ column, value: env[column], problem, remedy });
  const text = (name: string) => env[name] || undefined;
  const count = (name: string, usual: number, most: number, least = 1) => {
    const value = text(name) ?? String(usual);
    if (!/^[1-9]\d*$/.test(value) || Number(value) < least || Number(value) > most)
      fault(
        name,
        `This is not a whole number from ${least} to ${most}.`,
        `Leave it out for ${usual}.`,
      );
    return Number(value);
  };
  const needed = (name: string) => {
    if (!text(name))
      fault(name, 'OpenID needs an issuer, an audience and a JWKS address.', 'Set all three.');
    return text(name) ?? '';
  };
  const address = (name: string, form: RegExp, remedy: string) => {
    const value = text(name);
    if (value && !(form.test(value) && URL.canParse(value)))
      fault(name, 'This address cannot be used.', remedy);
    return value;
  };
  const provider = (): Provider => ({
    issuer: needed('QRAM_OIDC_ISSUER'),
    audience: needed('QRAM_OIDC_AUDIENCE'),
    jwksUrl:
      address(
        'QRAM_OIDC_JWKS_URL',
        /^(https:\/\/|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?\/)/,
        'Keys must come over https, or from this machine.',
      ) ?? needed('QRAM_OIDC_JWKS_URL'),
    actorClaim: text('QRAM_OIDC_ACTOR_CLAIM') ?? 'sub',
    roleClaim: text('QRAM_OIDC_ROLE_CLAIM') ?? 'roles',
    booksClaim: text('QRAM_OIDC_BOOKS_CLAIM'),
  });
  const trustProxy = text('QRAM_TRUST_PROXY');
  if (trustProxy?.split(',').some((each) => !isIP(each.trim().replace(/\/[1-9]\d{0,2}$/, ''))))
    fault('QRAM_TRUST_PROXY', 'This is not a list of addresses.', 'Write it as 10.0.0.0/8,::1.');
  if (!['info', 'error'].includes(text('QRAM_LOG') ?? 'info'))
    fault('QRAM_LOG', 'There is no such level.', 'Use info or error.');
  const hasProvider = Object.keys(env).some((name) => name.startsWith('QRAM_OIDC_') && text(name));
  const settings = {
    publicUrl: address(
      'QRAM_PUBLIC_URL',
      /^https?:\/\/[^/?#@]+\/?$/,
      'Give a scheme and host with no path, such as https://qram.example.com.',
    ),
    trustProxy,
    onlyErrors: text('QRAM_LOG') === 'error',
    bodyBytes: count('QRAM_BODY_LIMIT_MB', 16, 500) * MIB,
    uploadBytes: count('QRAM_UPLOAD_LIMIT_MB', 1024, 1_000_000) * MIB,
    requestsPerMinute: count('QRAM_RATE_LIMIT', 120_000, 999_999_999),
    failuresPerMinute: count('QRAM_AUTH_FAILURE_LIMIT', 20, 999_999_999),
    streamsPerActor: count('QRAM_STREAM_LIMIT', 32, 100_000),
    sessionHours: count('QRAM_SESSION_HOURS', 12, 8784),
    workers: count('QRAM_WORKERS', 4, 64),
    workerMegabytes: count('QRAM_WORKER_MEMORY_MB', 2048, 65_536, 256),
    workerSeconds: count('QRAM_WORKER_SECONDS', 3600, 86_400),
    /** From which a worker reads the same settings, and opens the same database. */
    env,
    provider: hasProvider ? provider() : undefined,
  };
  refuseFaults(faults, 'The server did not start', 'bad-usage');
  return settings;
}
