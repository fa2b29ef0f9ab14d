import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { CASES, EXAMPLE, ROOT, csv, file, freshQram, readCsv } from '../support/qram';

async function balancesBy(program, qram) {
  const path = file('book.journal');
  await qram.ok('export', '--format', 'ledger', '--out', path);
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  const lines = execFileSync(program, ['-f', path, 'bal', '--flat', '--no-total'], {
    encoding: 'utf8',
    env,
  })
    .trim()
    .split('\n');
  return Object.fromEntries(
    lines
      .map((line) => line.trim().split(/\s+/))
      .map(([amount, account]) => [account, Number(amount).toFixed(2)]),
  );
}

const byAccount = (rows) => Object.fromEntries(rows.map((row) => [row.account, row.balance]));

describe.each(['ledger', 'hledger'])('%s', (program) => {
  test('balances the example as its case does', async () => {
    const qram = await (await freshQram()).load(EXAMPLE, '2013-12');
    expect(await balancesBy(program, qram)).toEqual(
      byAccount(readCsv(CASES, 'egd-2013/expected/trial-balance.csv')),
    );
  });

  test('balances a corrected and renumbered book, whatever its memos say', async () => {
    const qram = await freshQram();
    await qram.ok('restore', join(ROOT, 'test/fixtures/version-1/events.jsonl'));
    const memos = [
      'x\n    152.000  99.00\n    259.000',
      'y  ; date:2013-99-99 [bad] a:: 1/0',
      '(é) * !\r\ninclude nothing',
    ];
    await qram.ok(
      'import',
      csv(
        'j.csv',
        'reference,month,type,amount,memo',
        ...memos.map((memo, index) => `(J;${index},2013-08,bulletin-board,1,"${memo}"`),
      ),
    );
    expect(await balancesBy(program, qram)).toEqual(
      byAccount(await qram.rows('report', 'trial-balance', '--to', '2013-08')),
    );
  });
});
