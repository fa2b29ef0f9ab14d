import { RULEBOOK } from '#ledger/rulebook';
import { Session } from '../../apps/cli/src/session';
import { freshDatabaseUrl } from './database';

/** Many quick books on one database, through the command and query buses. */
export function booksOnTheBus() {
  let session;
  let count = 0;
  beforeAll(async () => {
    session = new Session({ env: { DATABASE_URL: await freshDatabaseUrl() } });
  });
  afterAll(() => session.close());

  return async (settings) => {
    const request = { book: `book-${++count}`, actor: 'preparer' };
    await session.dispatch(
      ({ OpenBook }) => new OpenBook(request, { name: 'book.yaml', document: settings }),
    );
    const post = (kind, rows, options?) =>
      session.dispatch(({ ImportTables }) => new ImportTables(request, { kind, rows }, options));
    return {
      post,
      /** Posts rows of any kinds, one command for each kind, in the order of one import. */
      async postAll(rows) {
        for (const { name } of RULEBOOK.kinds) {
          const own = rows.filter(({ kind }) => kind === name).map(({ row }) => row);
          if (own.length) await post(name, own);
        }
      },
      void: (kind, key) =>
        session.dispatch(({ VoidFacts }) => new VoidFacts(request, kind, [key], 'Wrong')),
      close: (month) =>
        session.dispatch(({ CloseMonths }) => new CloseMonths(request, month, true)),
      amend: (document, from) =>
        session.dispatch(
          ({ AmendBook }) => new AmendBook(request, { name: 'book.yaml', document }, from),
        ),
      verify: () => session.dispatch(({ VerifyBook }) => new VerifyBook(request.book)),
      async report(name, options = {}) {
        const { sheet } = await session.dispatch(
          ({ RunReport }) => new RunReport(request.book, name, options),
        );
        const rows = [];
        for await (const row of sheet.rows) rows.push(row);
        return rows;
      },
    };
  };
}
