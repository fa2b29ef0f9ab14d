import { Controller, Req, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Database } from '#database/database';
import { sessionSecret, setSessionCookie } from '../access/cookie';
import { Gate } from '../access/gate';
import { type Identity, PERMISSIONS, UnknownCredential } from '../access/identity';
import { endSession, redeemLinkCode, startSession } from '../access/sign-ins';
import { Host } from '../host';
import { API, type HttpRequest, Route } from '../operation';
import { text } from '../parameters';
import { MEDIA_TYPES } from '../respond';

@Controller()
export class SessionController {
  constructor(
    private readonly database: Database,
    private readonly gate: Gate,
    private readonly host: Host,
  ) {}

  @Route('GET', `${API}/me`, {
    summary: 'Who you are, and what you may do.',
    needs: 'read',
    gives: [MEDIA_TYPES.json],
  })
  me(@Req() { identity }: HttpRequest) {
    return described(identity);
  }

  @Route('GET', `${API}/sign-in`, {
    summary: "Exchange a one-time link's code for a session cookie, and go to the dashboard.",
    needs: 'nothing',
    query: [text('code', 'From the link that "qram serve" printed.')],
    status: 303,
    gives: [],
  })
  async followLink(@Req() request: HttpRequest, @Res() reply: FastifyReply) {
    let page = '/';
    try {
      // A link checker's HEAD must not use the link up.
      if (request.method === 'GET') {
        const redeemed = redeemLinkCode(this.database, String(request.query.code));
        await this.signIn(reply, await this.gate.counting(request, redeemed), Infinity);
      }
    } catch (error) {
      if (!(error instanceof UnknownCredential && request.headers.accept?.includes('text/html')))
        throw error;
      page = '/?sign_in=expired';
    }
    await reply.redirect(page, 303);
  }

  @Route('POST', `${API}/session`, {
    summary: 'Exchange the bearer token or JWT for a session cookie, which ends when it does.',
    needs: 'read',
    gives: [MEDIA_TYPES.json],
  })
  async start(@Req() { identity }: HttpRequest, @Res() reply: FastifyReply) {
    await reply.send(described(await this.signIn(reply, identity, identity.expires.getTime())));
  }

  @Route('DELETE', `${API}/session`, {
    summary: 'Sign out.',
    needs: 'read',
    status: 204,
    gives: [],
  })
  async end(@Req() request: HttpRequest, @Res() reply: FastifyReply) {
    const secret = sessionSecret(request);
    if (secret) await endSession(this.database, secret);
    setSessionCookie(reply, this.host.settings, '', new Date(0));
    await reply.send();
  }

  private async signIn(
    reply: FastifyReply,
    identity: Identity,
    latestMs: number,
  ): Promise<Identity> {
    const { settings } = this.host;
    const expires = new Date(Math.min(latestMs, Date.now() + settings.sessionHours * 3_600_000));
    const session = { ...identity, expires };
    setSessionCookie(reply, settings, await startSession(this.database, session), expires);
    return session;
  }
}

function described({ actor, role, books, expires }: Identity) {
  return { actor, role, may: PERMISSIONS[role], books, expires };
}
