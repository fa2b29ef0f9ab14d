import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Controller, Req, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Refusal } from '#accounting/refusal';
import { Host } from '../host';
import { type Request, Route } from '../operation';
import { noSuchRoute } from '../problem';

// No part starts with a dot, so a path cannot leave the folder.
const FILE_PATH = /^[\w-][\w.-]*(\/[\w-][\w.-]*)*$/;

@Controller()
export class DashboardController {
  constructor(private readonly host: Host) {}

  @Route('GET', '/*', { summary: "The dashboard's files, which hold no data.", needs: 'nothing' })
  async page(@Req() { params }: Request, @Res() reply: FastifyReply) {
    const { dashboardFolder } = this.host.installation;
    const isFile = async (path: string) =>
      FILE_PATH.test(path) &&
      (await stat(join(dashboardFolder, path)).catch(() => undefined))?.isFile();
    const asked = params['*'];
    const isAsset = await isFile(asked);
    if (!isAsset && /^(api|assets)(\/|$)/.test(asked)) throw noSuchRoute();
    const file = isAsset ? asked : 'index.html';
    if (!(await isFile(file)))
      throw new Refusal('not-found', 'The dashboard is not built. The API is under /api/v1.');
    // The build puts a hash of its content in the name of each asset.
    const caching = file.startsWith('assets/') ? 'public, max-age=31536000, immutable' : 'no-cache';
    await reply
      .header('cache-control', caching)
      .sendFile(file, dashboardFolder, { cacheControl: false });
  }
}
