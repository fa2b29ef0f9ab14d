import { hashPassword } from '#access/password-hash';
import { createLinkCode } from '#access/sign-ins';
import { serveApi, tokenFor } from '../support/api';
import { freshQram } from '../support/qram';
import { codeAt, nextCode } from './authenticator';

const password = 'heron slate marmalade';

let qram, api, root, hash;
beforeAll(async () => {
  qram = await freshQram();
  api = await serveApi(qram, { QRAM_AUTH_FAILURE_LIMIT: '999' });
  root = api.as(await tokenFor(qram, 'root', 'admin'));
  hash = await hashPassword(password);
});

const signIn = (name, one_time_code?) =>
  api.as().post('sign-in/password', { name, password, one_time_code });
const statusOf = async (who, path = 'me') => (await who.get(path)).status;

async function person(name, role = 'reader') {
  await qram.sql('INSERT INTO people (actor, role, password) VALUES ($1, $2, $3)', [
    name,
    role,
    hash,
  ]);
  return api.browserOf(await signIn(name));
}

async function setUp(browser, one_time_code?) {
  const { secret } = (await browser.post('me/second-factor/secrets', { password, one_time_code }))
    .json;
  const confirmed = await browser.post('me/second-factor', { one_time_code: nextCode(secret) });
  return { secret, codes: confirmed.json.recovery_codes };
}

test("the tests' authenticator gives the code of RFC 6238's appendix", () => {
  expect(codeAt('GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ', 1_111_111_109_000)).toBe('081804');
});

test('a second factor takes the password and a right code to set up, and each code works once', async () => {
  const ana = await person('ana');
  const elsewhere = api.browserOf(await signIn('ana'));
  expect((await ana.post('me/second-factor/secrets', { password: 'not hers' })).status).toBe(403);
  const { secret, uri } = (await ana.post('me/second-factor/secrets', { password })).json;
  expect(uri).toMatch(new RegExp(`^otpauth://totp/Gas%20cost%20ledger:ana\\?.*secret=${secret}`));
  const first = nextCode(secret);
  const confirm = (who, one_time_code) => who.post('me/second-factor', { one_time_code });
  expect((await confirm(elsewhere, first)).json.detail).toMatch(/Begin again/);
  expect((await confirm(ana, 'é12345')).json.detail).toMatch(/code is wrong/);
  const codes = (await confirm(ana, first)).json.recovery_codes;
  expect([new Set(codes).size, await statusOf(ana), await statusOf(elsewhere)]).toEqual([
    10, 200, 401,
  ]);

  expect(await signIn('ana')).toMatchObject({ status: 401, code: 'code-needed' });
  expect((await signIn('ana', first)).status).toBe(401);
  const stale = nextCode(secret);
  const fresh = nextCode(secret);
  expect((await signIn('ana', stale)).status).toBe(401);
  const both = await Promise.all([signIn('ana', fresh), signIn('ana', fresh)]);
  expect(both.map(({ status }) => status).sort()).toEqual([200, 401]);
  expect((await signIn('ana', codes[3].toUpperCase())).json.recovery_codes_left).toBe(9);
  expect((await signIn('ana', codes[3])).status).toBe(401);

  const shown = JSON.stringify([
    api.logged,
    await qram.rows('people', 'list'),
    await qram.rows('people', 'history'),
  ]);
  expect(shown).not.toContain(secret);
  const stored = JSON.stringify((await qram.sql('TABLE people')).rows);
  expect(stored).not.toContain(codes[0].replaceAll('-', ''));
});

test('neither a new link nor a session alone gets past it', async () => {
  const ben = await person('ben');
  const { secret, codes } = await setUp(ben);
  for (const route of ['second-factor/secrets', 'second-factor/removals', 'recovery-codes'])
    expect((await ben.post(`me/${route}`, { password })).status).toBe(403);
  expect((await ben.post('me/password', { current: password, password })).status).toBe(403);
  const code = (await root.post('people/links', { name: 'ben' })).json.link.split('#')[1];
  expect((await api.as().post('sign-in/acceptance', { code, password })).code).toBe('code-needed');

  const renewed = await ben.post('me/recovery-codes', {
    password,
    one_time_code: nextCode(secret),
  });
  const remove = (one_time_code) =>
    ben.post('me/second-factor/removals', { password, one_time_code });
  expect((await remove(codes[0])).status).toBe(403);
  const accepted = await api
    .as()
    .post('sign-in/acceptance', { code, password, one_time_code: renewed.json.recovery_codes[0] });
  expect(accepted.json.second_factor).toBe('on');
  await api
    .browserOf(accepted)
    .post('me/second-factor/removals', { password, one_time_code: nextCode(secret) });
  expect((await signIn('ben')).json.second_factor).toBe('off');
});

test('after a hundred wrong codes in a row, only a recovery code works', async () => {
  const { secret, codes } = await setUp(await person('cy'));
  await qram.sql("UPDATE people SET wrong_codes = 99 WHERE actor = 'cy'");
  await signIn('cy', 'wrong');
  expect((await signIn('cy', nextCode(secret))).json.detail).toMatch(/too many wrong codes/);
  await signIn('cy', codes[0]);
  expect((await signIn('cy', nextCode(secret))).status).toBe(200);
});

test('once required, it is all that someone without one can do, and another admin can reset it', async () => {
  const dee = await person('dee', 'admin');
  expect(await qram.rows('people', 'policy', '--second-factor', 'required')).toEqual([
    { second_factor: 'required' },
  ]);
  expect((await dee.get('me')).json.second_factor).toBe('needed');
  expect((await dee.post('people/policy', { second_factor: 'optional' })).status).toBe(403);
  const operator = api.browserOf(
    await api.as().get(`sign-in?code=${await createLinkCode(api.database, 'operator')}`),
  );
  expect(await Promise.all([dee, root, operator].map((who) => statusOf(who, 'books')))).toEqual([
    403, 200, 200,
  ]);

  const { secret } = await setUp(dee);
  expect(await statusOf(dee, 'books')).toBe(200);
  const removal = await dee.post('me/second-factor/removals', {
    password,
    one_time_code: nextCode(secret),
  });
  expect(removal.json.detail).toMatch(/is required here/);
  expect((await dee.post('people/resets', { name: 'dee' })).json.detail).toMatch(/Another admin/);

  const code = (await qram.ok('people', 'reset', 'dee')).stdout.trim().split('#')[1];
  expect([await statusOf(dee), (await signIn('dee')).status]).toEqual([401, 401]);
  const again = await api.as().post('sign-in/acceptance', { code, password });
  expect(again.json.second_factor).toBe('needed');
  await root.post('people/policy', { second_factor: 'optional' });
  expect(await statusOf(api.browserOf(again), 'books')).toBe(200);
  expect((await qram.rows('people', 'history')).slice(0, 5).map(({ change }) => change)).toEqual([
    'A second factor is optional',
    'Chose a password by their link',
    'Second factor and password reset, and given a new link',
    'Set up a second factor',
    "Made admin of every book by the server's link",
  ]);
});

test('ending a session of your own takes your password', async () => {
  const [here, there] = [await person('eve'), api.browserOf(await signIn('eve'))];
  const { id } = (await here.get('me/sessions')).json.rows.find(({ current }) => !current);
  expect((await here.post('me/session-endings', { id })).status).toBe(403);
  await here.post('me/session-endings', { id, password });
  expect([await statusOf(here), await statusOf(there)]).toEqual([200, 401]);
});
