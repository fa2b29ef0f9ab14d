export type Content = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

/** Without the UTF-8 mark, Excel reads a CSV file in the machine's own code page and garbles accents. */
export function startedWithBom(text: string | Uint8Array): Uint8Array {
  return Buffer.concat([Buffer.from('\ufeff'), Buffer.from(text)]);
}

/** The mark goes out with the first piece, so that a refusal still comes before any output. */
export async function* withBom(content: Content): AsyncGenerator<string | Uint8Array> {
  let count = 0;
  for await (const piece of content) yield count++ ? piece : startedWithBom(piece);
}
