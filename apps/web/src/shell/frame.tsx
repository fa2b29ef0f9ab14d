import { Menu } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { ChevronDown } from 'lucide-react';
import { type ReactNode, Suspense } from 'react';
import { Link, NavLink, Outlet, useLocation, useParams } from 'react-router';
import type { BookList, Status } from '../api/answers';
import { BookContext, bookPath, useLive } from '../api/book';
import { useGet } from '../api/cache';
import { send } from '../api/client';
import { BackupTrouble } from '../backups/list';
import { Explanation } from '../schedule/explanation';
import { useBookLink } from './address';
import { HistoryBanner, HistoryPicker } from './history';
import { Title, useMechanism, useProductName } from './product';
import { ReadOnlyInThePast, useMe } from './session';
import { Breakdown, Failure, Loading } from './states';
import { sentenceCase } from './wording';

/** Each with the capability that a book must have for it, if any. */
const PAGES: readonly (readonly [page: string, capability?: string])[] = [
  ['overview'],
  ['month-end'],
  ['registers'],
  ['schedules'],
  ['deferrals', 'deferrals'],
  ['filing', 'filing'],
  ['gas-rate', 'gas-rate'],
  ['outlook', 'outlook'],
  ['rates', 'tariffs'],
  ['audit'],
];

export function InBook() {
  const { book = '' } = useParams();
  const { data: status, error, refetch } = useGet<Status>(bookPath(book, 'status'));
  const live = useLive(status);
  const link = useBookLink();
  if (!status)
    return (
      <NoBook>
        <Title />
        {error ? <Failure error={error} retry={refetch} /> : <Loading />}
      </NoBook>
    );
  const pages = PAGES.filter(([, needed]) => !needed || status.capabilities.includes(needed));
  return (
    <BookContext key={book} value={status}>
      <Frame
        pages={pages.map(([page]) => [sentenceCase(page), link(book, page)])}
        banner={<HistoryBanner />}
        tools={
          <>
            <span role="status" className="offline">
              {!live && 'Reconnecting…'}
            </span>
            <BookMenu {...status} />
            <HistoryPicker />
          </>
        }
      />
    </BookContext>
  );
}

export function NoBook({ children }: { children?: ReactNode }) {
  const pages = [
    'books',
    ...(['qram', 'none'].includes(useMechanism() ?? '') ? ['zones', 'rates'] : []),
  ];
  return <Frame pages={pages.map((page) => [sentenceCase(page), `/${page}`])}>{children}</Frame>;
}

function Frame(props: {
  pages: readonly (readonly [string, string])[];
  tools?: ReactNode;
  banner?: ReactNode;
  children?: ReactNode;
}) {
  const page = useLocation().pathname.split('/').slice(0, 4).join('/');
  return (
    <>
      <header className="top">
        <a className="skip" href="#content">
          Skip to content
        </a>
        <div className="bar">
          <Link className="brand" to="/">
            <img src="/icon.svg" alt="" /> {useProductName()}
          </Link>
          <nav aria-label="Main">
            {props.pages.map(([label, to]) => (
              <NavLink key={label} to={to}>
                {label}
              </NavLink>
            ))}
          </nav>
          <div className="tools">
            {props.tools}
            <PersonMenu />
          </div>
        </div>
      </header>
      {props.banner}
      <main id="content" className="stack" tabIndex={-1}>
        <BackupTrouble />
        <Breakdown key={page}>
          <Suspense fallback={<Loading />}>
            <ReadOnlyInThePast>{props.children ?? <Outlet />}</ReadOnlyInThePast>
          </Suspense>
        </Breakdown>
      </main>
      {!props.children && <Explanation />}
    </>
  );
}

function BarMenu({ label, children }: { label: string; children: ReactNode }) {
  return (
    <Menu
      position="bottom-end"
      shadow="md"
      withinPortal={false}
      withInitialFocusPlaceholder={false}
    >
      <Menu.Target>
        <button className="bar-button">
          <span>{label}</span> <ChevronDown />
        </button>
      </Menu.Target>
      <Menu.Dropdown>{children}</Menu.Dropdown>
    </Menu>
  );
}

function BookMenu({ name, book: current, capabilities }: Status) {
  const link = useBookLink();
  const books = useGet<BookList>('books').data?.rows ?? [];
  return (
    <BarMenu label={name}>
      {books.map(({ book, name }) => (
        <Menu.Item key={book} component={Link} to={`/books/${book}/overview`}>
          {name} <span className="quiet">{book}</span>
        </Menu.Item>
      ))}
      <Menu.Divider />
      <Menu.Item component={Link} to={link(current, 'settings')}>
        Settings
      </Menu.Item>
      {capabilities.includes('moving-in') && (
        <Menu.Item component={Link} to={link(current, 'moving-in')}>
          Moving in
        </Menu.Item>
      )}
      <Menu.Item component={Link} to="/books">
        All books
      </Menu.Item>
      {books.length > 1 && !capabilities.includes('cost-of-gas') && (
        <Menu.Item component={Link} to="/zones">
          Zones side by side
        </Menu.Item>
      )}
    </BarMenu>
  );
}

function PersonMenu() {
  const { actor, role, books, has_password } = useMe();
  const { book } = useParams();
  const people = book ? `/books/${book}/people` : '/people';
  const signOut = useMutation({
    mutationFn: () => send('session', { method: 'DELETE' }),
    onSuccess: () => location.assign('/'),
  });
  return (
    <BarMenu label={`${actor} · ${role}`}>
      {(role === 'admin' || !books) && (
        <Menu.Item component={Link} to={people}>
          {role === 'admin' ? 'People' : 'Changes to access'}
        </Menu.Item>
      )}
      {role === 'admin' && !books && (
        <Menu.Item component={Link} to="/backups">
          Backups
        </Menu.Item>
      )}
      {has_password !== null && (
        <Menu.Item component={Link} to={`${people}#password`}>
          Your password
        </Menu.Item>
      )}
      {has_password && (
        <Menu.Item component={Link} to={`${people}#second-factor`}>
          Your second factor
        </Menu.Item>
      )}
      <Menu.Item component={Link} to={`${people}#sessions`}>
        Your sessions
      </Menu.Item>
      <Menu.Item closeMenuOnClick={false} onClick={() => signOut.mutate()}>
        {signOut.error ? 'You are still signed in. Try again' : 'Sign out'}
      </Menu.Item>
    </BarMenu>
  );
}
