import type { AccessChange, personRow } from '#access/people';
import type { COST_OF_GAS, GAS_RATE_FILING } from '#cost-of-gas/cost-of-gas';
import type { summarizeJoint } from '#filing/zones/joint-filing';
import type { ListedBook } from '#ledger/list-books/list-books.handler';
import type { ShowStatusHandler } from '#ledger/show-status/show-status.handler';
import type { TRUE_UP } from '#pgva/true-up';
import type { reviewStatus } from '#review/reports/status';
import type { Cells } from '#tables/schema';
import type { detailsOf } from '../../../api/src/problem';
import type { Description, describe } from '../../../api/src/respond';
import type { BooksController } from '../../../api/src/routes/books.controller';
import type { PagesController } from '../../../api/src/routes/pages.controller';
import type { PeopleController } from '../../../api/src/routes/people.controller';
import type { QuartersController } from '../../../api/src/routes/quarters.controller';
import type { reportList } from '../../../api/src/routes/reports.controller';
import type { SessionController } from '../../../api/src/routes/session.controller';
import type { TemplatesController } from '../../../api/src/routes/templates.controller';

// Each answer's type is taken from the code that makes it, so `tsc` holds both sides to it.

type Given<Make extends (...asked: never[]) => unknown> = Awaited<ReturnType<Make>>;

export type { AccessChange, Description };

export type ProblemDetails = Given<typeof detailsOf>;

export type Me = Given<SessionController['me']>;
export type Ways = Given<SessionController['ways']>;
export type Invitation = Given<SessionController['invitation']>;
export type Person = Given<typeof personRow>;
export type PersonChanged = Given<PeopleController['change']> &
  Partial<Given<PeopleController['invite']>>;

export type ReportList = Given<typeof reportList>;
export type KindsOfBook = Given<TemplatesController['kindsOfBook']>;
export type SettingKeys = Given<BooksController['keys']>;
export type Periods = Given<BooksController['settings']>;
export type Quarters = Given<QuartersController['list']>;
export type Filings = Given<QuartersController['filings']>;

type Page = Given<PagesController['events']>;
type Event = Page['rows'][number];

/** A page of events, as far as its query has narrowed them. */
export type Events<Type = Event['type']> = Listed<Extract<Event, { type: Type }>>;

type Fields<Union> = Union extends unknown ? keyof Union : never;
type Value<Union, Field> = Union extends unknown ? Union[Field & keyof Union] : never;

/** An event of any type, with each field that some type has. */
export type AnyEvent = Pick<Event, keyof Event> & {
  readonly [Field in Fields<Event>]?: Value<Event, Field>;
};

export interface Listed<Row = Cells> {
  readonly rows: readonly Row[];
}

/** Rows asked for with `describe=true`. */
export interface Answer<Row = Cells> extends Listed<Row>, Given<typeof describe> {
  readonly book?: string;
  readonly seal?: string;
  readonly warnings?: readonly string[];
  readonly effect?: readonly Cells[];
}

export type JournalPage = Answer & Pick<Page, 'next'>;

type Shown = Given<ShowStatusHandler['execute']>;

/** The ledger's own fields, and those that capabilities add. */
export type Status = Shown['envelope'] &
  Pick<Shown['sheet'], 'rows'> &
  Given<typeof reviewStatus>['fields'] &
  Partial<Given<typeof TRUE_UP.status>['fields']> &
  Partial<Given<typeof COST_OF_GAS.status>['fields']> &
  Partial<Given<typeof GAS_RATE_FILING.status>['fields']>;

export type Mistake = Status['mistakes'][number];

export type BookList = Listed<ListedBook>;

export type JointSummary = Answer & Pick<Given<typeof summarizeJoint>['envelope'], 'schedules'>;

export const positionOf = (seal = '0') => parseInt(seal);
