import type { Rulebook } from '#accounting/book';
import { PGVA_KINDS } from '#accounting/kinds/pgva-kinds';

export const RULEBOOK: Rulebook = { kinds: [...PGVA_KINDS], steps: [] };
