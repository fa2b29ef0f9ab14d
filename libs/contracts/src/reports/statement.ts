import { cell } from '#accounting/fact-kind';
import { Refusal } from '#accounting/refusal';
import type { Reading, Report } from '#projections/report';
import { type Schedule, dollars, schedule, texts } from '#projections/schedule';
import { MONTH, monthOf, monthTitle } from '#review/reports/review';
import { listed } from '#review/rules/survey';
import { optionalText } from '#tables/optional-columns';
import { capitalised } from '#tables/sentence';
import { contractKey, unitOf } from '../rules/contracts';
import { basisOf, referencesOf } from '../rules/findings';
import { type Checked, PART_NAMES } from '../rules/invoice-check';
import { checkedNow } from './checked';
import { OF_CONTRACTS, SIDES } from './invoice-check';

const LABELS = texts('charge', 'basis');

async function chosen(reading: Reading): Promise<Checked | undefined> {
  const [name, { checked }] = [
    reading.options.contract,
    await checkedNow(reading, monthOf(reading)),
  ];
  if (!name) return checked.find(({ rows, differs }) => rows.length && differs);
  const names = checked.map(({ contract }) => cell(contract, 'contract'));
  const found = checked[names.findIndex((each) => contractKey(each) === contractKey(name))];
  if (found) return found;
  throw new Refusal(
    'not-found',
    `No contract ${JSON.stringify(name)} has a row or a charge in ${monthOf(reading)}. ${names.length ? `These have: ${listed(names)}.` : 'Check the month.'}`,
  );
}

function statementOf(reading: Reading, found?: Checked): Schedule {
  if (!found) {
    const notes = ['No invoice differs from its contract. Name a contract to see its statement.'];
    const columns = [...LABELS, ...SIDES.map((side) => dollars(side))];
    return schedule({
      title: monthTitle('Statement for', reading),
      columns,
      key: ['charge'],
      rows: [],
      notes,
    });
  }
  const { contract, month, rows, foreign } = found;
  const [basis, { currency }] = [basisOf(found), unitOf(contract)];
  const [estimates, invoices] = [
    rows.filter(({ fact }) => fact.estimate),
    rows.filter(({ fact }) => !fact.estimate),
  ];
  const sides = SIDES.filter((side) => found[side]);
  return schedule({
    title: monthTitle(
      `Contract ${cell(contract, 'contract')} with ${cell(contract, 'supplier')}, gas of`,
      reading,
    ),
    columns: [...LABELS, ...sides.map((side) => dollars(side))],
    key: ['charge'],
    rows: (['gas', 'tolls'] as const).map((part) => ({
      charge: capitalised(PART_NAMES[part]),
      basis: basis[part],
      ...Object.fromEntries(sides.map((side) => [side, found[side]?.[part]])),
    })),
    notes: [
      invoices.length ? `Invoiced on ${referencesOf(invoices)}.` : 'No invoice has come.',
      estimates.length > 0 &&
        `What is shown as invoiced includes our own estimate, ${referencesOf(estimates)}.`,
      !found.expected && `The index has no price for ${month}, so nothing can be expected yet.`,
      foreign.length > 0 &&
        `${referencesOf(foreign)} is not in ${currency}, so the invoices cannot be compared.`,
      `Amounts are in ${currency}, before tax. A positive difference was invoiced over the contract.`,
    ].filter((note) => note !== false),
  });
}

export const contractStatement: Report = {
  name: 'contract-statement',
  ...OF_CONTRACTS,
  note: "One contract's expected invoice beside the real one, to send to its supplier.",
  example: '--month 2013-12 --contract DAWN-1 --out statement.pdf',
  options: [MONTH, optionalText('contract', 'The contract; by default the first that differs.')],
  columns: LABELS,
  sometimes: SIDES.map((side) => dollars(side)),
  run: async (reading) => ({ ...statementOf(reading, await chosen(reading)), live: true }),
  async document(reading) {
    const [found, month] = [await chosen(reading), monthOf(reading)];
    const facts = Object.entries({
      To: found?.contract.supplier,
      From: reading.book.settingsAt(month).name,
      Contract: found?.contract.contract,
      'Gas of': month,
      'As our books stood on': reading.log.head.recorded.slice(0, 10),
    }).flatMap(([label, value]) => (value ? [[label, value] as const] : []));
    const sections = [{ ...statementOf(reading, found), title: '' }];
    return { title: 'Your invoice beside our contract', facts, sections };
  },
};
