import { unzipSync } from 'fflate';
import { tokenFor } from '../support/api';
import { SMALL, freshQram } from '../support/qram';
import { downloaded, serveDashboard } from './browser';

/** The three-months case, whose expected figures are in test/cases. */
export async function smallBook(through?) {
  const qram = await (await freshQram()).load(SMALL, through);
  return { qram, api: await serveDashboard(qram), admin: await tokenFor(qram, 'ana', 'admin') };
}

export const saved = async (page, name) => Object.keys(unzipSync(await downloaded(page, name)));
