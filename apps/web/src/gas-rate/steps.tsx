import { useState } from 'react';
import { DOLLARS } from '#accounting/figures/formats';
import { inWords } from '#tables/presentation';
import type { Cells } from '#tables/schema';
import { useBook } from '../api/book';
import { Tick, useTyped } from '../controls/form';
import { CorrectionTick, StepForm } from '../filing/step-form';
import { typedFigure } from '../import/typed-figure';
import { useUnposted } from '../import/unposted';
import { Card } from '../shell/page';

export function Draft(props: {
  asked: { readonly from: string };
  labels: Cells;
  isAgain: boolean;
}) {
  const labels = { ...props.labels, note: 'Note on the draft' };
  const [{ note }, field] = useTyped(labels);
  return (
    <Card
      title={props.isAgain ? 'Draft it again' : 'Draft the filing'}
      note={`It takes the proposal as the book and the choices above now give it${props.isAgain ? ', in place of the draft' : ''}.`}
    >
      <StepForm
        route="rate-drafts"
        body={{ ...props.asked, note }}
        labels={labels}
        preview="Preview the draft"
        action="Save the draft"
      >
        <div className="controls">{field('note', { className: 'wide' })}</div>
      </StepForm>
    </Card>
  );
}

const ORDER = {
  approved_on: 'Date of the order',
  order: 'Docket of the order',
  note: 'Note on the order',
};
const AMOUNT = { name: 'amount', ...DOLLARS, note: '' };
const FIGURES = ['cost_rate', 'adjustment_rate', 'amount'] as const;

/** `rows` are the filing's, one for each pool. */
export function Approve({ from, rows }: { from: string; rows: readonly Cells[] }) {
  const { rate_unit = '' } = useBook();
  const names = {
    cost_rate: `cost rate, ${rate_unit}`,
    adjustment_rate: `adjustment rate, ${rate_unit}`,
    amount: 'amount to transfer, $',
  };
  const pools = rows.map(({ pool = '' }) => pool);
  const each = (valueOf: (row: Cells, name: (typeof FIGURES)[number]) => string) =>
    Object.fromEntries(
      rows.flatMap((row, at) => FIGURES.map((name) => [`${name}${at}`, valueOf(row, name)])),
    );
  const [typed, field] = useTyped(
    { ...ORDER, ...each(({ pool = '' }, name) => `${inWords(pool)} ${names[name]}`) },
    { order: rows[0]?.docket ?? '', ...each((row, name) => row[name] ?? '') },
  );
  const [moved, setMoved] = useState(rows.map(({ transfer }) => transfer === 'yes'));
  const [correct, setCorrect] = useState(false);
  const { approved_on, order, note } = typed;
  const body = {
    ...{ from, approved_on, order, note },
    rates: pools.map((pool, at) => ({
      pool,
      cost_rate: typed[`cost_rate${at}`],
      adjustment_rate: typed[`adjustment_rate${at}`],
    })),
    transfers: pools.flatMap((pool, at) =>
      moved[at] ? { pool, amount: typedFigure(AMOUNT, typed[`amount${at}`]) } : [],
    ),
  };
  const [untouched] = useState(JSON.stringify(body));
  useUnposted(JSON.stringify(body) !== untouched);
  return (
    <Card
      title="Record the approval"
      note="These are the rates filed. Change any that the order changes. Recording the approval posts them."
    >
      <StepForm
        route="rate-approvals"
        body={body}
        query={{ correct: correct ? 'true' : undefined }}
        labels={ORDER}
        rowOf={({ row, column }) =>
          row ? (column === 'amount' ? body.transfers : body.rates)[row - 1]?.pool : undefined
        }
        preview="Preview the approval"
        action="Record and post"
        needsReason={correct}
      >
        <div className="controls">
          {field('approved_on', { required: true })}
          {field('order', { required: true })}
          {field('note', { className: 'wide' })}
        </div>
        {pools.map((pool, at) => (
          <div key={pool} className="controls figures pool">
            {field(`cost_rate${at}`, { required: true })}
            {field(`adjustment_rate${at}`, { required: true })}
            {field(`amount${at}`, { placeholder: 'The whole balance', disabled: !moved[at] })}
            <Tick
              label={`Transfer the ${pool} deferral`}
              checked={moved[at]}
              onChange={(on) => setMoved(moved.with(at, on))}
            />
          </div>
        ))}
        <CorrectionTick checked={correct} onChange={setCorrect} />
      </StepForm>
    </Card>
  );
}
