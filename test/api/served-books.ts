import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formOf, serveApi, tokenFor } from '../support/api';
import { SMALL, freshQram } from '../support/qram';

export const HEADER = 'reference,month,supplier,volume_m3,commodity_cost';

/** One server for each file that imports this, and a client with an admin's token. */
export let qram, api, admin;
let count = 0;
beforeAll(async () => {
  qram = await freshQram();
  api = await serveApi(qram);
  admin = api.as(await tokenFor(qram, 'ana', 'admin'));
});

/** A new book of a case, with a client whose paths start inside it. */
export async function book(through?, folder = SMALL) {
  const id = `b${++count}`;
  const opened = await admin.post(`books?book=${id}`, readFileSync(join(folder, 'book.yaml')), {
    'content-type': 'application/yaml',
  });
  expect(opened.status).toBe(201);
  const get = (path, headers?) => admin.get(`books/${id}/${path}`, headers);
  const post = (path, body?, headers?) => admin.post(`books/${id}/${path}`, body, headers);
  expect((await post('imports', formOf(join(folder, 'tables')))).status).toBe(200);
  if (through) expect((await post('closes', { month: through, through: true })).status).toBe(200);
  const seal = async () => (await get('status')).json.seal;
  const fact = async (key) => (await get(`events?kind=purchases&key=${key}`)).json.rows[0].fact;
  return { id, get, post, seal, fact };
}
