import { Checkbox, NativeSelect } from '@mantine/core';
import { addMonths, monthsBetween } from '#accounting/month';
import type { Cells } from '#tables/schema';
import type { Answer, Listed } from '../api/answers';
import { bookPath, useBook, usePoint, useReport } from '../api/book';
import { useGet } from '../api/cache';
import { Choice, TextField, useCalendar, useField } from '../schedule/fields';
import { ReportCard } from '../schedule/report';
import { Figure } from '../schedule/schedule';
import { pick, useAddress } from '../shell/address';
import { Card } from '../shell/page';
import { PostClearing } from './post-clearing';

const OPTIONS = ['accounts', 'to', 'starts', 'months', 'percent', 'order', 'rebate_account'];

const ALLOCATORS: Cells = {
  deliveries: 'All deliveries',
  sales: 'Sales volumes',
  transportation: 'Sales and western T-service volumes',
  inventory: 'The inventory allocator',
  load_balancing: 'The load balancing allocator',
};

export function Clearing() {
  const [address] = useAddress();
  const { next_month } = useBook();
  const field = useField({ rebate_account: 'DRA' });
  const options = pick(address, OPTIONS);
  const declared = useReport('declared-accounts').data?.rows ?? [];
  const balances = useReport('proposed-clearing-balances', options);
  const rates = useReport('proposed-clearing-rates', options);
  const isCurrent = !balances.isPlaceholderData && !rates.isPlaceholderData;
  return (
    <>
      <Card
        title="Propose a clearing"
        note="A clearing moves balances to a rebate account, and bills them to customers at unit rates."
      >
        <Accounts declared={declared} proposed={balances.data?.rows ?? []} />
        <div className="controls">
          <Choice
            label="Balances at the end of"
            none="The last closed month"
            choices={useCalendar().months.slice(0, -1).toReversed()}
            {...field('to')}
          />
          <TextField label="Part to clear, %" placeholder="100" {...field('percent')} />
          <Choice
            label="First billed in"
            none="The open month"
            choices={monthsBetween(addMonths(next_month, 1), addMonths(next_month, 23))}
            {...field('starts')}
          />
          <TextField label="Months of a rider" placeholder="One-time" {...field('months')} />
          <Choice
            label="Rebate account"
            choices={declared.map(({ account = '' }) => account)}
            {...field('rebate_account')}
          />
          <TextField label="Docket of the order" {...field('order')} />
        </div>
      </Card>
      <ReportCard
        name="proposed-clearing-balances"
        options={options}
        query={balances}
        empty="Nothing is left to clear. A balance that is already approved for clearing is left out."
      />
      {!!balances.data?.rows.length && (
        <ReportCard
          name="proposed-clearing-rates"
          options={options}
          query={rates}
          shape={({ warnings, ...answer }) => ({
            ...answer,
            warnings: warnings?.filter((each) => !balances.data.warnings?.includes(each)),
          })}
          empty="There is nothing to clear."
        />
      )}
      {!address.as_of && (
        <PostClearing
          order={address.order}
          balances={isCurrent ? balances.data : undefined}
          rates={isCurrent ? rates.data : undefined}
        />
      )}
      <Approved />
    </>
  );
}

function Approved() {
  const options = { kind: 'clearing-balances' };
  const posted = useReport('register', options);
  if (!posted.data?.rows.length) return null;
  const shape = ({ sheet, ...answer }: Answer): Answer => ({
    ...answer,
    sheet: {
      ...sheet,
      title:
        'Clearings already approved: A balance leaves its account at the close of the month shown.',
      columns: sheet.columns.filter(({ name }) => name !== 'key'),
      sections: 'order',
    },
  });
  return <ReportCard name="register" options={options} query={posted} shape={shape} />;
}

/** Until a box is changed, those of the proposal are ticked. */
function Accounts(props: Record<'declared' | 'proposed', readonly Cells[]>) {
  const [{ accounts, to: asked }, change] = useAddress();
  const { closed_through } = useBook();
  const to = asked ?? closed_through ?? undefined;
  const held = useReport('deferral-continuity', { from: to, to, view: 'restated' }, !!to).data
    ?.rows;
  const weights = useGet<Listed<{ fact: Cells }>>(bookPath(useBook().book, 'events'), {
    ...usePoint(),
    kind: 'clearing-allocators',
  });
  const own = weights.data?.rows.map(({ fact }) => fact.allocator ?? '') ?? [];
  const allocators = [...new Set([...Object.keys(ALLOCATORS), ...own])];
  const chosen = new Map(
    accounts
      ? accounts.split(',').map((each) => each.split(/:(?=[^:]*$)/) as [string, string | undefined])
      : props.proposed.map(({ account = '' }) => [account, undefined]),
  );
  const choose = (account: string, allocator?: string) => {
    const others = [...chosen].filter(([name]) => name !== account);
    const all = allocator ? [...others, [account, allocator]] : others;
    // With none named, the proposal would go back to them all.
    if (!all.length) return;
    change({
      accounts: all
        .map((pair) => pair.filter(Boolean).join(':'))
        .sort()
        .join(),
    });
  };
  if (!props.declared.length) return null;
  return (
    <table className="schedule prose effect" aria-label="Accounts to clear">
      <thead>
        <tr>
          <th>Clear</th>
          <th>Name</th>
          <th className="figure">
            Balance <small>$</small>
          </th>
          <th>Shared among classes by</th>
        </tr>
      </thead>
      <tbody>
        {props.declared.map(({ account = '', name }) => (
          <tr key={account}>
            <td>
              <Checkbox
                label={account}
                checked={chosen.has(account)}
                onChange={({ target }) => choose(account, target.checked ? 'deliveries' : '')}
              />
            </td>
            <td>{name}</td>
            <td className="figure">
              {held && (
                <Figure value={held.find((row) => row.account === account)?.closing ?? '0'} />
              )}
            </td>
            <td>
              {chosen.has(account) && (
                <NativeSelect
                  aria-label={`${account} is shared by`}
                  value={chosen.get(account) ?? 'deliveries'}
                  data={allocators.map((value) => ({ value, label: ALLOCATORS[value] ?? value }))}
                  onChange={({ target }) => choose(account, target.value)}
                />
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
