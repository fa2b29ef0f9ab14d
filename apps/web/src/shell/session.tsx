import { Alert, Button, TextInput } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, createContext, use, useState } from 'react';
import type { Me } from '../api/answers';
import { cache } from '../api/cache';
import { Problem, ask, codeOf } from '../api/client';
import { useAddress } from './address';
import { Failure, Loading } from './states';

const MeContext = createContext<Me>({ actor: '', role: '', may: [], books: [] });

export const useMe = () => use(MeContext);

async function whoAmI(): Promise<Me | 'nobody' | 'expired'> {
  try {
    return await ask<Me>('me');
  } catch (error) {
    if (codeOf(error) !== 'unauthenticated') throw error;
    return (cache.getQueryData(['me']) ?? 'nobody') === 'nobody' ? 'nobody' : 'expired';
  }
}

/** Signing in keeps the address, so that a colleague's link still leads to its view. */
export function Session({ children }: { children: ReactNode }) {
  const { data: me, error, refetch } = useQuery({ queryKey: ['me'], queryFn: whoAmI });
  if (typeof me === 'object') return <MeContext value={me}>{children}</MeContext>;
  return (
    <main className="entrance">
      <title>Sign in · QRAM Ledger</title>
      <div className="card stack">
        <h1 className="brand">
          <img src="/icon.svg" alt="" /> QRAM Ledger
        </h1>
        {me ? <SignIn expired={me === 'expired'} /> : !error && <Loading />}
        <Failure error={error} retry={refetch} />
      </div>
    </main>
  );
}

function SignIn({ expired }: { expired: boolean }) {
  const [{ sign_in }] = useAddress();
  const [token, setToken] = useState('');
  const signIn = useMutation({
    async mutationFn() {
      if (!/^[!-~]+$/.test(token)) throw new Problem('That is not a token.', 'bad-usage');
      return ask<Me>('session', { method: 'POST', headers: { authorization: `Bearer ${token}` } });
    },
    // Loading afresh leaves nothing that the last person was shown, nor the token, in memory.
    onSuccess: () => location.reload(),
  });
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        signIn.mutate();
      }}
    >
      {expired && <Alert color="yellow">Your session has ended. Sign in again to carry on.</Alert>}
      {sign_in === 'expired' && (
        <Alert color="yellow">That sign-in link has been used, or has expired.</Alert>
      )}
      <TextInput
        label="Access token"
        type="password"
        size="sm"
        autoComplete="off"
        autoFocus
        required
        withAsterisk={false}
        value={token}
        onChange={(event) => setToken(event.target.value.trim())}
      />
      <Failure error={signIn.error} />
      <Button type="submit" size="sm" loading={signIn.isPending}>
        Sign in
      </Button>
      <p className="quiet">
        Your administrator makes a token with <code>qram token create</code>. If you started the
        server, follow the link that it printed.
      </p>
    </form>
  );
}
