import { type JWTPayload, type JWTVerifyGetKey, createRemoteJWKSet, errors, jwtVerify } from 'jose';
import { Rejection } from '../problem';
import type { Provider } from '../settings';
import { type Identity, PROVIDER_PREFIX, ROLES, type Role, UnknownCredential } from './identity';

const CLOCK_SKEW_SECONDS = 5;

/** Checks JWTs from the company's OpenID provider. A key set admits no shared-secret algorithm. */
export function jwtVerifier(provider: Provider): (jwt: string) => Promise<Identity> {
  const { issuer, audience, jwksUrl } = provider;
  const remote = createRemoteJWKSet(new URL(jwksUrl));
  const keys: JWTVerifyGetKey = (header, token) =>
    remote(header, token).catch((error: unknown) => {
      const faultsOfTheJwt = [
        errors.JWKSNoMatchingKey,
        errors.JWKSMultipleMatchingKeys,
        errors.JOSENotSupported,
      ];
      if (faultsOfTheJwt.some((each) => error instanceof each)) throw error;
      throw new Rejection('provider-unreachable', "The OpenID provider's keys cannot be fetched.");
    });
  const checks = { issuer, audience, requiredClaims: ['exp'], clockTolerance: CLOCK_SKEW_SECONDS };
  return async (jwt) => {
    const { payload } = await jwtVerify(jwt, keys, checks).catch((error: unknown) => {
      if (error instanceof Rejection) throw error;
      if (error instanceof errors.JWTExpired)
        throw new Rejection('unauthenticated', 'This JWT has expired. Get a new one.');
      throw new UnknownCredential('This is not a valid JWT from our provider, for this audience.');
    });
    return {
      actor: actorOf(payload, provider),
      role: roleOf(payload, provider),
      books: booksOf(payload, provider),
      expires: new Date((payload.exp ?? 0) * 1000),
      token: null,
    };
  };
}

/** The name of a claim may hold dots, or be a path such as `realm_access.roles`. */
function claim(payload: JWTPayload, name: string): unknown {
  const inside = (value: unknown, key: string) => (value as JWTPayload | null | undefined)?.[key];
  return payload[name] ?? name.split('.').reduce(inside, payload);
}

function listOf(value: unknown): string[] {
  if (typeof value === 'string') return value.split(/[\s,]+/);
  return Array.isArray(value) ? value.filter((each) => typeof each === 'string') : [];
}

function actorOf(payload: JWTPayload, { actorClaim }: Provider): string {
  const name = claim(payload, actorClaim);
  // Text is tidied on its way into an event, which could make two looser names one.
  if (typeof name !== 'string' || !/^[!-~]{1,255}$/.test(name))
    throw new Rejection('forbidden', `The claim ${actorClaim} must be ASCII with no spaces.`);
  if (actorClaim === 'email' && payload.email_verified !== true)
    throw new Rejection('forbidden', 'The provider has not verified this email address.');
  // Only a subject is case-sensitive: an address or a login name comes as it was typed.
  return PROVIDER_PREFIX + (actorClaim === 'sub' ? name : name.toLowerCase());
}

function roleOf(payload: JWTPayload, { roleClaim }: Provider): Role {
  const given = listOf(claim(payload, roleClaim));
  const held = ROLES.filter((role) => given.includes(role));
  const role = held.at(-1);
  if (role === 'approver' && held.includes('preparer'))
    throw new Rejection(
      'forbidden',
      `The claim ${roleClaim} names preparer and approver. Keep one.`,
    );
  if (role) return role;
  throw new Rejection('forbidden', `The claim ${roleClaim} names none of: ${ROLES.join(', ')}.`);
}

/** Once the claim is named in the settings, a JWT without it gets no book rather than all. */
function booksOf(payload: JWTPayload, { booksClaim }: Provider): string[] | null {
  const books = claim(payload, booksClaim ?? 'books');
  if (books === undefined && !booksClaim) return null;
  return listOf(books).includes('*') ? null : listOf(books);
}
