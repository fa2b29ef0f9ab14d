import { LineCounter, isScalar, parseDocument, visit } from 'yaml';
import { LIMITS, inMib } from '../limits';

type Parsed = { readonly document: unknown } | { readonly reason: string; readonly row?: number };

const MOST_ALIASES = 100;

/** Every value is read as text, so that `01` and `0.10` survive. The time is in step with the size. */
export function parseYaml(text: string, mapAsMap: boolean): Parsed {
  if (text.length > LIMITS.yamlBytes)
    return { reason: `it is larger than ${inMib(LIMITS.yamlBytes)}` };
  const lineCounter = new LineCounter();
  const failed = (message: string, offset?: number) => ({
    reason: message.replace(/:?\n.*/s, ''),
    row: offset === undefined ? undefined : lineCounter.linePos(offset).line,
  });
  try {
    // The library's own check of keys compares each with all the others.
    const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter };
    const parsed = parseDocument(text, options);
    // The errors after the first mostly follow from it.
    const [error] = parsed.errors;
    if (error) return failed(error.message, error.pos[0]);
    let fault: Parsed | undefined;
    let aliases = 0;
    visit(parsed, {
      Map(_, { items }) {
        const seen = new Set<unknown>();
        for (const { key } of items) {
          if (!isScalar(key)) fault ??= failed('a key must be a single value');
          else if (seen.size === seen.add(key.value).size)
            fault ??= failed('Map keys must be unique', key.range?.[0]);
        }
      },
      Alias() {
        if (++aliases > MOST_ALIASES) fault ??= failed(`it has over ${MOST_ALIASES} aliases`);
      },
    });
    return fault ?? { document: parsed.toJS({ mapAsMap }) };
  } catch (error) {
    return failed((error as Error).message);
  }
}
