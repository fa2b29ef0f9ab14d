import { type Decimal, fixed, round } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import type { Figure } from '#accounting/figures/figure';
import { daysIn } from '#accounting/month';
import { purchaseKey } from '#pgva/rules/purchases';
import { threshold } from '#review/rules/settings';
import {
  type Bought,
  type Raised,
  type Survey,
  costOfAll,
  inDollars,
  isOffByPercent,
  listed,
  referenceOf,
} from '#review/rules/survey';
import { groupedBy } from '#tables/grouped-by';
import { grouped } from '#tables/thousands';
import { covers, hasQuantity, isSameSupplier, unitOf } from './contracts';
import { underContract } from './finding-forms';
import { type Checked, type Parts, currencyOf } from './invoice-check';
import type { Placing } from './placing';

const check = 'contract';

export const referencesOf = (rows: readonly Bought[]): string =>
  listed([...new Set(rows.map(referenceOf))]);

const onRows = (rows: readonly Bought[]) => ({
  check,
  kind: 'purchases',
  keys: rows.map(({ fact }) => purchaseKey(fact)),
});

export function moneyIn({ contract, home }: Checked, amount: Decimal): string {
  const { currency } = unitOf(contract);
  return inDollars(amount).replace('$', currency === home ? '$' : `${currency.slice(0, 2)}$`);
}

const energyIn = (contract: Fact, { value }: Figure) =>
  `${grouped(round(value, 3).toFixed())} ${unitOf(contract).measure}`;

/** How the expected gas and tolls come about, in words that a supplier can follow. */
export function basisOf(checked: Checked): Record<'gas' | 'tolls', string> {
  const { contract, terms, energy } = checked;
  const { index, own, toll, demand } = terms;
  const at = (price: string) =>
    `${energyIn(contract, energy)} at ${price} ${cell(contract, 'unit')}`;
  const premium = `${own.value.lt(0) ? 'less' : 'plus'} ${own.value.abs().toFixed()}`;
  const indexed = `${contract.index ?? ''}${index ? ` ${index.value.toFixed()}` : ''}`;
  const tolls = [
    !toll.value.isZero() && at(toll.value.toFixed()),
    !demand.value.isZero() && `a demand charge of ${moneyIn(checked, demand.value)}`,
  ].filter(Boolean);
  return {
    gas: at(
      contract.index ? `${indexed}${own.value.isZero() ? '' : ` ${premium}`}` : own.value.toFixed(),
    ),
    tolls: tolls.join(', and ') || 'none',
  };
}

/** What is wrong with the rows that some contracts have for one month's gas. */
export function invoiceFindings(all: readonly Checked[]): Raised[] {
  const unpriced = all.filter(({ rows, expected }) => rows.length && !expected);
  return [
    ...all.flatMap((each) =>
      each.rows.length
        ? [...differing(each), ...offQuantity(each), ...inOtherCurrency(each)]
        : absent(each),
    ),
    ...[...groupedBy(unpriced, ({ contract }) => cell(contract, 'index'))].map(([index, own]) => ({
      check,
      subject: index,
      message: `There is no price of the index ${index} for ${own[0]?.month ?? ''}, so the invoices under ${listed(own.map(({ contract }) => cell(contract, 'contract')))} cannot be checked. Import it as index prices.`,
      kind: 'index-prices',
    })),
  ];
}

function differing(checked: Checked): Raised[] {
  const { contract, month, rows, expected, invoiced, difference } = checked;
  if (!checked.differs || !expected || !invoiced || !difference) return [];
  const money = ({ value }: Figure) => moneyIn(checked, value);
  const inParts = ({ whole, gas, tolls }: Parts, basis?: Record<'gas' | 'tolls', string>) =>
    `${money(whole)}: ${money(gas)} for gas${basis ? ` (${basis.gas})` : ''} and ${money(tolls)} for transportation${basis && !tolls.value.isZero() ? ` (${basis.tolls})` : ''}`;
  const gap = difference.whole.value;
  const share = expected.whole.value.isZero()
    ? ''
    : `, or ${grouped(fixed(gap.div(expected.whole.value).times(100).abs()))}%,`;
  const verdict = gap.isZero()
    ? 'The totals agree, but their parts do not.'
    : `That is ${moneyIn(checked, gap.abs())}${share} too ${gap.gt(0) ? 'much' : 'little'}.`;
  const subject = cell(contract, 'contract');
  const how = rows.every(({ fact }) => fact.estimate) ? 'is estimated at' : 'has invoiced';
  const message = `${underContract(subject, month)} ${cell(contract, 'supplier')} ${how} ${inParts(invoiced)}, on ${referencesOf(rows)}. The contract gives ${inParts(expected, basisOf(checked))}. ${verdict}`;
  return [{ ...onRows(rows), subject, message }];
}

function offQuantity({ contract, month, rows, energy, terms, isOffQuantity }: Checked): Raised[] {
  if (!isOffQuantity) return [];
  const [subject, due] = [cell(contract, 'contract'), terms.quantity.value];
  const percent = energy.value.minus(due).div(due).times(100);
  const message = `${subject} has ${energyIn(contract, energy)} in ${month}, on ${referencesOf(rows)}. That is ${grouped(fixed(percent.abs(), 1))}% ${percent.gt(0) ? 'above' : 'below'} its daily quantity for ${daysIn(month)} days, ${energyIn(contract, terms.quantity)}. Check for a row that is missing, doubled or of another month.`;
  return [{ ...onRows(rows), subject, message }];
}

function inOtherCurrency({ contract, foreign, home }: Checked): Raised[] {
  const [subject, [first]] = [cell(contract, 'contract'), foreign];
  if (!first) return [];
  const message = `${subject} is priced in ${unitOf(contract).currency}, but ${referencesOf(foreign)} is in ${currencyOf(first.fact, home) ?? ''}, so they cannot be compared. Give the invoice in its own currency, and name that under currency.`;
  return [{ ...onRows(foreign), subject, message }];
}

function absent(checked: Checked): Raised[] {
  const { contract, month, terms } = checked;
  const subject = cell(contract, 'contract');
  const due = hasQuantity(contract)
    ? energyIn(contract, terms.quantity)
    : `a demand charge of ${moneyIn(checked, terms.demand.value)}`;
  const message = `${subject} with ${cell(contract, 'supplier')} is for ${due} in ${month}, and has no row. Post its invoice, or its proposed estimate.`;
  return [
    {
      check,
      subject,
      message,
      kind: 'supply-contracts',
      keys: [`${subject}/${cell(contract, 'from')}`],
    },
  ];
}

/** A supplier's purchases are added up, so that many small ones cannot pass. */
export function uncontracted({ month, settings, purchases }: Survey, placing: Placing): Raised[] {
  const { rows } = placing.contracts;
  const first = rows.map((each) => cell(each, 'from')).sort()[0] ?? month;
  const standing = purchases.filter(({ fact }) => !placing.isReplaced(fact));
  const loose = standing.filter(
    ({ fact }) => !placing.contractOf(fact) && placing.monthOf(fact) >= first,
  );
  const [whole, material] = [costOfAll(standing), threshold(settings, 'review_material_percent')];
  return [...groupedBy(loose, ({ supplier }) => supplier).values()].flatMap((own) => {
    const [{ fact }] = own as [Bought];
    const isMisnamed = own.some((each) => isOthers(each.fact, placing));
    if (!isMisnamed && !isOffByPercent(costOfAll(own), whole, material)) return [];
    const subject = cell(fact, 'supplier');
    const message = `${inDollars(costOfAll(own))} from ${subject}, on ${referencesOf(own)}, is under no contract, so nothing checks it. ${reasonFor(fact, placing)}`;
    return { ...onRows(own), subject, message };
  });
}

/** An import refuses such a row, unless the contract came after it. */
function isOthers(purchase: Fact, placing: Placing): boolean {
  const rows = placing.contracts.rowsOf(purchase.contract ?? '');
  return rows.length > 0 && !rows.some((each) => isSameSupplier(each, purchase));
}

function reasonFor(purchase: Fact, placing: Placing): string {
  const [name, month] = [placing.nameIn(purchase), placing.monthOf(purchase)];
  if (name) {
    const rows = placing.contracts.rowsOf(name);
    const other = rows.find((each) => covers(each, month));
    const why = other
      ? `is with ${cell(other, 'supplier')}`
      : rows.length
        ? `is not in force in ${month}`
        : 'is not among the supply contracts';
    return `It names ${name}, which ${why}. Mend the purchase or the contract.`;
  }
  const own = placing.contracts.ofSupplier(purchase, month).map((each) => cell(each, 'contract'));
  return own.length
    ? `The supplier has ${listed(own)} in force. Name one in the purchase.`
    : 'Add its contract, or check the invoice against its confirmation.';
}
