import type { View } from '#accounting/book';
import { type Decimal, ZERO, decimal, fixed } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { type Month, addMonths, daysIn } from '#accounting/month';
import { Totals } from '#accounting/totals';
import { added, restatementStep } from '#pgva/reports/explain/continuity-steps';
import { annualPercentIn } from '#pgva/rules/terms';
import { type Evidence, type Step, rowSteps, term, termSteps } from '#projections/explain/step';
import type { Cells } from '#tables/schema';
import { MOVEMENTS } from '../reports/continuity';
import { earning } from '../rules/account-steps';
import { accountNamed, balance, declared } from '../rules/accounts';
import { billingsIn } from '../rules/clearing';
import { carryingCosts, revisionsIn } from '../rules/workings';
import { factStep, revisionStep } from './rule-steps';

const SUM = 'The sum of the entries below';

/** How the cells of one row of the deferral continuity came about. */
export class AccountSteps {
  private readonly figures: Totals;
  private readonly name: string;

  constructor(
    private readonly evidence: Evidence,
    private readonly month: Month,
    private readonly view: View,
    private readonly account: Fact,
  ) {
    this.figures = evidence.book.totals(month, view);
    this.name = cell(account, 'account');
  }

  async step(row: Cells, column: string): Promise<Omit<Step, 'figure'>> {
    switch (column) {
      case 'opening':
        return { steps: [await this.broughtForward(row.opening)] };
      case 'entries':
        return { formula: SUM, steps: this.entries() };
      case 'cleared':
        return { formula: SUM, steps: this.cleared() };
      case 'prior_period':
        return { formula: SUM, steps: this.priorPeriod() };
      case 'interest':
        return { formula: SUM, steps: this.interest() };
      default: {
        const steps = ['opening', ...MOVEMENTS].map((figure) => ({
          figure,
          value: row[figure],
          see: this.see(this.month, figure),
        }));
        return { formula: added(steps), steps };
      }
    }
  }

  private see(month: Month, column: string): string {
    const row = `${month}/${this.name}`;
    const quoted = /^[\w/.-]+$/.test(row) ? row : `'${row.replaceAll("'", `'\\''`)}'`;
    return `deferral-continuity ${quoted} ${column}${this.view === 'restated' ? ' --view restated' : ''}`;
  }

  private async broughtForward(value?: string): Promise<Step> {
    const { evidence, month } = this;
    if (month === evidence.book.firstMonth)
      return { ...(await factStep(evidence, 'deferral-accounts', this.account)), value };
    const see = this.see(addMonths(month, -1), 'closing');
    return { figure: 'closing of the month before', value, see };
  }

  private moved(entry: string): Decimal {
    return balance(this.figures, this.account, entry);
  }

  private async *entries(): AsyncGenerator<Step> {
    const { evidence, month, account } = this;
    for (const kind of ['deferral-entries', 'adjustments']) {
      yield* rowSteps(evidence, kind, [month], (fact, event) => {
        const lines = event.entries ?? ('late_entries' in event ? event.late_entries : []);
        const amount = balance(new Totals().addEntries(lines), account);
        const formula = [fact.type, fact.memo].filter(Boolean).join(': ');
        return amount.isZero() ? undefined : { value: fixed(amount), formula };
      });
    }
    let others = this.moved('deferral-rule');
    for (const revision of revisionsIn(evidence.book, month)) {
      if (revision.account !== this.name) continue;
      const step = await revisionStep(evidence, revision);
      others = others.minus(decimal(step.value));
      yield step;
    }
    if (!others.isZero())
      yield { figure: "other accounts' rules, booked against this number", value: fixed(others) };
    const moved = this.moved('deferral-transfer').plus(this.moved('renumbering'));
    if (!moved.isZero())
      yield { figure: 'PGVA entry 4, booked under another number', value: fixed(moved) };
    yield* this.rollovers();
  }

  private rollovers(): AsyncGenerator<Step> {
    const { evidence, month } = this;
    const opening = evidence.book.balancesAt(addMonths(month, -1), 'restated');
    const figures = evidence.book.totals(month, 'restated');
    return rowSteps(evidence, 'deferral-rollovers', [month], ({ account = '', successor = '' }) => {
      if (account !== this.name && successor !== this.name) return undefined;
      const from = accountNamed(evidence.book, account);
      const amount = balance(figures, from, 'deferral-rollover');
      const before = balance(opening, from);
      return {
        value: fixed(account === this.name ? amount : amount.neg()),
        formula: `All of ${account} goes to ${successor}: ${term(before)} brought forward and ${term(amount.neg().minus(before))} of this month`,
      };
    });
  }

  private async *cleared(): AsyncGenerator<Step> {
    const { evidence, month, name } = this;
    yield* rowSteps(evidence, 'clearing-balances', [month], (fact) => {
      const [principal, interest] = [decimal(fact.principal), decimal(fact.interest)];
      const [out, into] = [fact.account === name, fact.rebate_account === name];
      if (out === into) return undefined;
      const amount = principal.plus(interest);
      const formula = `${out ? '−' : ''}(${term(principal)} + ${term(interest)})`;
      return { value: fixed(out ? amount.neg() : amount), formula };
    });
    for (const { rate, months, volumeM3, amount } of billingsIn(evidence.book, month)) {
      if (rate.rebate_account !== name) continue;
      const { rate_class = '', service = '', unit_rate } = rate;
      const deliveries = rowSteps(evidence, 'deliveries', months, (fact) =>
        fact.rate_class === rate_class && fact.service === service
          ? { value: fact.volume_m3 }
          : undefined,
      );
      yield {
        figure: `billed to class ${rate_class} ${service}`,
        value: fixed(amount.neg()),
        formula: `−round(${term(volumeM3, 3)} m³ × ${term(decimal(unit_rate), 4)} ¢/m³ ÷ 100)`,
        steps: [
          { figure: 'volume', value: fixed(volumeM3, 3), steps: deliveries },
          { ...(await factStep(evidence, 'clearing-rates', rate)), value: unit_rate },
        ],
      };
    }
  }

  private async *priorPeriod(): AsyncGenerator<Step> {
    const { evidence, month, account } = this;
    if (this.view === 'restated') return;
    for await (const event of evidence.log.events({
      from: month,
      to: month,
      types: ['BookRestated'],
    })) {
      const amount = balance(new Totals().addEntries(event.entries), account);
      if (amount.isZero() || event.type !== 'BookRestated') continue;
      const step = restatementStep(evidence, event, (figures) => balance(figures, account));
      yield { ...step, value: fixed(amount), event };
    }
  }

  private *interest(): Generator<Step> {
    const { month } = this;
    const { book } = this.evidence;
    // The close knew the account as it was then declared, or not at all.
    const account = declared(book, 'deferral-accounts', this.name);
    if (!account) return;
    const opening = book.balancesAt(addMonths(month, -1), 'restated');
    const principal = earning(book, month, opening, account);
    yield this.accrual('interest', month, principal, this.moved('deferral-interest'));
    for (const revision of revisionsIn(book, month)) {
      if (revision.account !== this.name) continue;
      for (const cost of carryingCosts(book, month, revision))
        yield this.accrual('carrying cost', cost.month, cost.principal, cost.amount);
    }
  }

  private accrual(what: string, month: Month, principal: Decimal, amount: Decimal): Step {
    const { book } = this.evidence;
    const percent = (annualPercentIn(book, month) ?? ZERO).toFixed();
    const fraction = book.settingsAt(month).interest === 'daily' ? `${daysIn(month)}/365` : '1/12';
    const figure =
      what === 'interest' ? 'principal at the previous close' : 'amount spread over earlier months';
    return {
      figure: `${what} of ${month}`,
      value: fixed(amount),
      formula: `round(${term(principal)} × ${percent}% × ${fraction})`,
      steps: [
        { figure, value: fixed(principal) },
        {
          figure: 'annual percent',
          value: percent,
          steps: termSteps(this.evidence, 'interest-rates', month, () => ({ value: percent })),
        },
      ],
    };
  }
}
