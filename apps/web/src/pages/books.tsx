import { Link, Navigate, useNavigate } from 'react-router';
import type { Cells } from '#tables/schema';
import type { Answer } from '../api/answers';
import { cache, useGet } from '../api/cache';
import { Approval, NotAllowed } from '../month-end/approval';
import { FileDrop, formOf } from '../month-end/file-drop';
import { Schedule } from '../schedule/schedule';
import { Card, Heading } from '../shell/page';
import { useMe } from '../shell/session';
import { DownloadButton, Empty, Loaded } from '../shell/states';
import { useWrite } from '../month-end/write';

const bookLink = ({ book = '' }: Cells, column: string) =>
  column === 'book' ? <Link to={`/books/${book}/overview`}>{book}</Link> : undefined;

/** With `enterOnly`, someone who has just one book goes straight to it. */
export default function Books({ enterOnly = false }) {
  const books = useGet<Answer>('books', { describe: 'true' });
  const [first, second] = books.data?.rows ?? [];
  if (enterOnly && first?.book && !second)
    return <Navigate to={`/books/${first.book}/overview`} replace />;
  return (
    <>
      <Heading title="Books" />
      <Loaded query={books}>
        {({ sheet, rows }) => (
          <div className="card">
            {rows.length ? (
              <Schedule
                sheet={{ ...sheet, columns: sheet.columns.filter(({ name }) => name !== 'seal') }}
                rows={rows}
                cellOf={bookLink}
              />
            ) : (
              <Empty title="No book yet">
                A book is the ledger of one rate zone. <Link to="/bills">Bills</Link> can be worked
                out without one.
              </Empty>
            )}
          </div>
        )}
      </Loaded>
      <OpenBook />
    </>
  );
}

function OpenBook() {
  const { may, books } = useMe();
  const navigate = useNavigate();
  const write = useWrite('books', async ({ book = '' }) => {
    await cache.invalidateQueries({ queryKey: ['books'] });
    await navigate(`/books/${book}/month-end`);
  });
  return (
    <Card
      title="Open a book"
      note="A book.yaml gives its name, first month, rate classes and opening balances. Sign-off is on unless the file turns it off."
      aside={<DownloadButton path="template">Template</DownloadButton>}
    >
      {may.includes('administer') && !books ? (
        <>
          <FileDrop
            label="Drop a book.yaml here, or choose one"
            single
            onFiles={(files) =>
              write.preview({ body: formOf(files, 'file'), query: { sign_off: 'true' } })
            }
          />
          <Approval
            write={write}
            needs="administer"
            action={`Open book ${write.answer?.book ?? ''}`}
            done="The book is open."
          >
            {(answer) => <Schedule {...answer} />}
          </Approval>
        </>
      ) : (
        <NotAllowed to="open a book" roles="an admin of all books" />
      )}
    </Card>
  );
}
