import { Button } from '@mantine/core';
import { monthOfGas } from '#contracts/rules/finding-forms';
import type { Cells } from '#tables/schema';
import { bookPath, useBook, usePoint, useReport } from '../api/book';
import { BookLink } from '../controls/book-link';
import { without } from '../schedule/columns';
import { useExplained } from '../schedule/explanation';
import { Notes } from '../schedule/report';
import { Schedule } from '../schedule/schedule';
import { Card } from '../shell/page';
import { useMe } from '../shell/session';
import { DownloadButton, Loaded } from '../shell/states';
import { counted } from '../shell/wording';
import { ActFailure } from './note-form';
import { useAct } from './write';

/** The estimates that the contracts give for the invoices still to come. The table is the preview. */
export function ProposedEstimates({ month }: { month: string }) {
  const answer = useReport('proposed-estimates', { month }).data;
  const linkOf = useExplained()('proposed-estimates', { month });
  const { act, isPending, error } = useAct('estimates', answer?.seal ?? '', {});
  const posts = useMe().may.includes('post');
  if (!answer?.rows.length) return null;
  const { sheet, rows } = without(answer, 'month', 'estimate');
  return (
    <Card
      id="estimates"
      title="Estimates from contracts"
      note="These contracts have no invoice for the month yet. When one comes, its import offers to replace the estimate."
      aside={
        posts && (
          <Button loading={isPending} onClick={() => act({ month })}>
            Post {counted(rows.length, 'estimate')}
          </Button>
        )
      }
    >
      <ActFailure error={error} />
      <Schedule sheet={sheet} rows={rows} pageSize={25} linkOf={linkOf} />
      <Notes notes={sheet.notes} />
    </Card>
  );
}

export function InvoiceCheck({ month }: { month: string }) {
  const check = useReport('invoice-check', { month });
  const linkOf = useExplained()('invoice-check', { month });
  return (
    <Card
      title="Invoices against contracts"
      note="As now known."
      aside={
        <BookLink to="schedules/invoice-check" query={{ month }}>
          Gas and transportation apart
        </BookLink>
      }
    >
      <Loaded query={check}>
        {({ sheet, rows }) => {
          const columns = sheet.columns.filter(({ name }) => !/_(gas|tolls)$/.test(name));
          return (
            <>
              {rows.length > 0 && (
                <Schedule sheet={{ ...sheet, columns }} rows={rows} pageSize={25} linkOf={linkOf} />
              )}
              <Notes notes={sheet.notes} />
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}

/** Under a finding that an invoice differs: the expected one beside it. */
export function Statement({ finding: { message = '', subject, members } }: { finding: Cells }) {
  const month = members ? undefined : monthOfGas(message);
  const options = { month, contract: subject };
  const answer = useReport('contract-statement', options, !!month).data;
  const linkOf = useExplained()('contract-statement', options);
  const [{ book }, point] = [useBook(), usePoint()];
  if (!month || !answer) return null;
  return (
    <div className="stack">
      <Schedule sheet={answer.sheet} rows={answer.rows} linkOf={linkOf} />
      <div className="controls">
        <DownloadButton
          path={bookPath(book, 'reports/contract-statement')}
          query={{ ...point, ...options, format: 'pdf' }}
        >
          Statement for the supplier
        </DownloadButton>
      </div>
    </div>
  );
}
