import { useQuery } from '@tanstack/react-query';
import {
  Activity,
  type ReactNode,
  Suspense,
  createContext,
  lazy,
  use,
  useEffect,
  useState,
} from 'react';
import { useMatch, useParams } from 'react-router';
import type { Permission } from '#access/identity';
import type { Me } from '../api/answers';
import { ACCESS_POLL_MS, cache } from '../api/cache';
import { ask, codeOf } from '../api/client';
import { watchActivity } from '../api/idle';
import { hasUnposted } from '../import/unposted';
import { SignIn } from '../people/sign-in';
import { Welcome } from '../people/welcome';
import { useAddress } from './address';
import { PLAIN_NAME } from './product';
import { Failure, Loading } from './states';

const RequiredFactor = lazy(() => import('../people/required-factor'));

/** Under History, the role is a phrase. */
type SignedIn = Omit<Me, 'role' | 'may' | 'expires'> & {
  readonly role: string;
  readonly may: readonly Permission[];
};

const MeContext = createContext<SignedIn>({
  actor: '',
  name: '',
  role: '',
  may: [],
  books: [],
  has_password: null,
  second_factor: null,
  recovery_codes_left: null,
});

export const useMe = () => use(MeContext);

/** Every page offers a write only to those who may make it, and under History nobody may. */
export function ReadOnlyInThePast({ children }: { children: ReactNode }) {
  const me = useMe();
  const [{ as_of }] = useAddress();
  const isPast = !!useParams().book && !!as_of;
  // A page that withholds a control says "Your role is …".
  const past: SignedIn = { ...me, may: ['read'], role: 'set aside while you view the past' };
  return <MeContext value={isPast ? past : me}>{children}</MeContext>;
}

/** `draftOf` is whose unposted work the page still holds, out of sight. */
interface SignedOut {
  readonly expired: boolean;
  readonly draftOf?: SignedIn;
}

async function whoAmI(): Promise<SignedIn | SignedOut> {
  const was = cache.getQueryData<SignedIn | SignedOut>(['me']);
  const last = was && ('actor' in was ? was : was.draftOf);
  try {
    const me = await ask<Me>('me');
    // What was read for someone else, or from a book that is no longer theirs, must not stay on the screen.
    if (was && JSON.stringify([last?.actor, last?.books]) !== JSON.stringify([me.actor, me.books]))
      void cache.resetQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'me' });
    return me;
  } catch (error) {
    if (codeOf(error) !== 'unauthenticated') throw error;
    if (was && 'expired' in was) return was;
    return { expired: !!was, draftOf: hasUnposted() ? was : undefined };
  }
}

/** Signing in keeps the address, so that a colleague's link still leads to its view. */
export function Session({ children }: { children: ReactNode }) {
  const isInvited = !!useMatch('welcome');
  const {
    data: me,
    error,
    refetch,
  } = useQuery({
    queryKey: ['me'],
    queryFn: whoAmI,
    enabled: !isInvited,
    staleTime: 0,
    refetchInterval: ({ state }) => !!state.data && 'actor' in state.data && ACCESS_POLL_MS,
  });
  const out = me && 'expired' in me ? me : undefined;
  const holder = isInvited ? undefined : me && 'actor' in me ? me : out?.draftOf;
  // It lasts beyond the need, until they have kept their recovery codes.
  const [setUp, setSetUp] = useState<{ hasDraft: boolean }>();
  const isSignedIn = !!holder && !out;
  const lacksFactor = isSignedIn && holder.second_factor === 'needed';
  if (lacksFactor && !setUp) setSetUp({ hasDraft: hasUnposted() });
  if (setUp && !lacksFactor && !(isSignedIn && holder.second_factor === 'on')) setSetUp(undefined);
  useEffect(watchActivity, []);
  return (
    <>
      {holder && setUp?.hasDraft !== false && (
        <Activity key={holder.actor} mode={out || setUp ? 'hidden' : 'visible'}>
          <MeContext value={holder}>{children}</MeContext>
        </Activity>
      )}
      {isSignedIn && setUp && (
        <Entrance>
          <Suspense fallback={<Loading />}>
            <RequiredFactor done={() => setSetUp(undefined)} />
          </Suspense>
        </Entrance>
      )}
      {(!holder || out) && (
        <Entrance>
          {isInvited ? (
            <Welcome />
          ) : out ? (
            <SignIn expired={out.expired} draftOf={out.draftOf?.actor} />
          ) : (
            !error && <Loading />
          )}
          <Failure error={error} retry={refetch} />
        </Entrance>
      )}
    </>
  );
}

function Entrance({ children }: { children: ReactNode }) {
  return (
    <main className="entrance">
      <title>{`Sign in · ${PLAIN_NAME}`}</title>
      <div className="card stack">
        <h1 className="brand">
          <img src="/icon.svg" alt="" /> {PLAIN_NAME}
        </h1>
        {children}
      </div>
    </main>
  );
}
