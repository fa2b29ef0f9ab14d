import { RULEBOOK } from '#ledger/capabilities';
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
    const answer = (name, options = {}) =>
      session.dispatch(({ RunReport }) => new RunReport(request.book, name, options));
    return {
      post,
      /** Posts rows of any kinds, one command for each kind, in the order of one import. */
      async postAll(rows) {
        for (const { name } of RULEBOOK.kinds) {
          const own = rows.filter(({ kind }) => kind === name).map(({ row }) => row);
          if (own.length) await post(name, own);
        }
      },
      void: (kind, ...keys) =>
        session.dispatch(({ VoidFacts }) => new VoidFacts(request, kind, keys, 'Wrong')),
      close: (month) =>
        session.dispatch(({ CloseMonths }) => new CloseMonths(request, month, true)),
      trueUp: (year) => session.dispatch(({ PostTrueUp }) => new PostTrueUp(request, year, 'EB-T')),
      status: () => session.dispatch(({ ShowStatus }) => new ShowStatus(request.book)),
      amend: (document, from) =>
        session.dispatch(
          ({ AmendBook }) => new AmendBook(request, { name: 'book.yaml', document }, from),
        ),
      verify: () => session.dispatch(({ VerifyBook }) => new VerifyBook(request.book)),
      answer,
      async report(name, options?) {
        const { sheet } = await answer(name, options);
        const rows = [];
        for await (const row of sheet.rows) rows.push(row);
        return rows;
      },
    };
  };
}
