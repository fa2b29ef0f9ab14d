import type { Book } from '#accounting/book';
import type { Fact } from '#accounting/events';
import { named } from '#accounting/figures/figure';
import { type Report, titled } from '#projections/report';
import { cubicMetres, dollars, schedule, texts } from '#projections/schedule';
import { byReference, estimatesThrough, invoicesThrough } from '../rules/estimates';
import { meteringOf } from '../rules/metering';
import { costsOf, sumOfKept } from '../rules/purchases';
import { inBookUnit, inOwnUnit } from './in-unit';

const COLUMNS = [
  ...texts('reference', 'month', 'supplier', 'status', 'replaced_in', 'invoices'),
  cubicMetres('estimated_m3', 'Estimated volume'),
  cubicMetres('invoiced_m3', 'Invoiced volume'),
  cubicMetres('difference_m3', 'Volume difference'),
  ...['estimated', 'invoiced', 'difference'].map((name) => dollars(name)),
];

export const estimates: Report = {
  name: 'estimates',
  needs: ['purchases'],
  job: 'month end',
  note: 'Each estimate, the invoices that replace it and the difference, as now known.',
  explain: true,
  columns: COLUMNS,
  elsewhere: inOwnUnit(COLUMNS),
  run(reading) {
    const { book, from = '', to } = reading;
    const replacing = invoicesThrough(book, to);
    const rows = [...byReference(estimatesThrough(book, to))].flatMap(([reference, lines]) => {
      const [{ month, supplier }] = lines;
      const [estimated_m3, estimated] = amountsOf(book, lines, 'estimated');
      const row = { reference, month, supplier, estimated_m3, estimated };
      const invoices = replacing.get(reference) ?? [];
      const replaced_in = invoices[0]?.month;
      if (!replaced_in) return { ...row, status: 'outstanding' };
      if (replaced_in < from) return [];
      const [invoiced_m3, invoiced] = amountsOf(book, invoices, 'invoiced');
      return {
        ...row,
        status: 'replaced',
        replaced_in,
        invoices: [...byReference(invoices).keys()].join(', '),
        invoiced_m3,
        invoiced,
        difference_m3: invoiced_m3.minus(estimated_m3),
        difference: invoiced.minus(estimated),
      };
    });
    return schedule(
      inBookUnit(book, {
        title: titled('Estimates as now known', { book, view: 'booked' }),
        columns: COLUMNS,
        key: ['reference'],
        rows,
        notes: [
          rows.length
            ? `Cost is commodity and ${meteringOf(book).tolls}, without unutilized demand. The difference is booked in the month of the invoices.`
            : 'No estimate is outstanding or replaced in these months.',
        ],
      }),
    );
  },
};

function amountsOf(book: Book, facts: readonly Fact[], how: string) {
  const volume_m3 = named(`${how} volume`, sumOfKept(book, facts, 'volume_m3'));
  const commodity = named(`${how} commodity cost`, sumOfKept(book, facts, 'commodity'));
  const tolls = named(`${how} ${meteringOf(book).tolls}`, sumOfKept(book, facts, 'tolls'));
  return [volume_m3, costsOf({ volume_m3, commodity, tolls }).cost] as const;
}
