import type { Cells } from '#tables/schema';

/** What a preview's totals make of estimates, if any of its rows replaces one. */
export function ReplacedNote({ facts }: { facts: readonly Cells[] }) {
  if (!facts.some(({ replaces }) => replaces)) return null;
  return (
    <p className="quiet">
      An estimate that an invoice replaces is taken back when the invoice’s month closes. If both
      are listed here, the totals count only the invoice.
    </p>
  );
}
