import { readFile, readdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '#accounting/refusal';

// A report replaces an earlier one without asking. These are the cases in which that would do harm.

export async function spareInputs(
  out: string | undefined,
  inputs: readonly (string | undefined)[],
): Promise<void> {
  const real = (path?: string) => (path ? realpath(path).catch(() => undefined) : undefined);
  const target = await real(out);
  for (const input of target ? inputs : []) {
    if ((await real(input)) === target)
      throw new Refusal(
        'bad-usage',
        `--out would replace ${input ?? ''}, which this command reads. Name another file.`,
      );
  }
}

/** A template may replace a bare header or itself, but not a file that someone has filled in. */
export async function spareFilledIn(
  out: string | undefined,
  template: string | Uint8Array,
): Promise<void> {
  const existing =
    out && !out.startsWith('/dev/') ? await readFile(out).catch(() => undefined) : undefined;
  if (!existing?.toString('latin1').trim().includes('\n') || existing.equals(Buffer.from(template)))
    return;
  throw new Refusal(
    'bad-input',
    `${out ?? ''} already exists and may hold your figures. Name another file, or remove it.`,
  );
}

/** Rates and notices left by another filing would pass for this one's. */
export async function refuseLeftovers(folder: string, names: readonly string[]): Promise<void> {
  const list = (path: string) => readdir(path).catch((): string[] => []);
  const found = [
    ...(await list(folder)).filter((name) => name === 'handbook.csv'),
    ...(await list(join(folder, 'notices'))).map((name) => `notices/${name}`),
  ];
  const [stale] = found.filter((name) => !names.includes(name));
  if (stale)
    throw new Refusal(
      'bad-input',
      `${folder} holds ${stale} from another filing, which this one would not replace. Name another folder, or empty it.`,
    );
}
