import { type ReactNode, useId, useState } from 'react';
import { Link, useParams } from 'react-router';
import { searchOf } from '../api/client';
import { pick, useAddress } from './address';
import { Title } from './product';
import { Empty } from './states';
import { useReportsInUse } from './usage';

export function Heading({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="heading">
      <Title page={title} />
      <h1>{title}</h1>
      {children}
    </div>
  );
}

/**
 * A page whose tabs are addresses. `keep` names the options that go along from tab to tab. A tab
 * whose report the book does not use waits behind “More”.
 */
export function Tabbed(props: {
  title: string;
  tabs: Readonly<Record<string, string>>;
  keep?: readonly string[];
  reportOf?: (tab: string) => string | undefined;
  /** Shows a tab that is not listed, if there is such a page. */
  others?: (tab: string) => ReactNode;
  children: (tab: string) => ReactNode;
}) {
  const names = Object.keys(props.tabs);
  const { book, tab = names[0] ?? '' } = useParams();
  const [address] = useAddress();
  const [showsAll, setShowsAll] = useState(false);
  const reports = useReportsInUse();
  const isUsed = (name: string) => {
    const report = props.reportOf?.(name);
    return !report || reports?.get(report);
  };
  const rest = names.filter((name) => isUsed(name) === false);
  const isOpen = showsAll || rest.includes(tab);
  const base = `${book ? `/books/${book}` : ''}/${props.title.toLowerCase().replace(' ', '-')}`;
  const search = searchOf(pick(address, ['view', 'as_of', ...(props.keep ?? [])]));
  return (
    <>
      <Heading title={props.title}>
        <nav className="tabs" aria-label={props.title} aria-busy={!!props.reportOf && !reports}>
          {[...names.filter(isUsed), ...(isOpen ? rest : [])].map((name) => (
            <Link key={name} to={`${base}/${name}${search}`} aria-current={name === tab && 'page'}>
              {props.tabs[name]}
            </Link>
          ))}
          {rest.length > 0 && !rest.includes(tab) && (
            <button aria-expanded={isOpen} onClick={() => setShowsAll(!showsAll)}>
              {isOpen ? 'Fewer' : 'More'}
            </button>
          )}
        </nav>
      </Heading>
      {Object.hasOwn(props.tabs, tab)
        ? props.children(tab)
        : (props.others?.(tab) ?? <NoSuchTab />)}
    </>
  );
}

export function NoSuchTab() {
  return <Empty title="There is no such page">Choose one of the tabs above.</Empty>;
}

export function Card(props: {
  /** For a card that a control can lead to. */
  id?: string;
  title: string;
  note?: string;
  aside?: ReactNode;
  children: ReactNode;
}) {
  const id = useId();
  return (
    <section
      id={props.id}
      tabIndex={props.id ? -1 : undefined}
      className="card stack"
      aria-labelledby={id}
    >
      <div className="card-head">
        <div>
          <h2 id={id}>{props.title}</h2>
          {props.note && <p className="quiet">{props.note}</p>}
        </div>
        <div className="controls">{props.aside}</div>
      </div>
      {props.children}
    </section>
  );
}

/** Takes the eye and the keyboard to a part of the page. */
export function goTo(id: string): void {
  const part = document.getElementById(id);
  part?.focus({ preventScroll: true });
  part?.scrollIntoView();
}

export function Stat(props: {
  label: string;
  unit?: string;
  note?: string;
  tone?: 'warning';
  children: ReactNode;
}) {
  return (
    <div className="stat" data-tone={props.tone}>
      <dt>{props.label}</dt>
      <dd className="value">
        {props.children} <small>{props.unit}</small>
      </dd>
      <dd className="quiet">{props.note}</dd>
    </div>
  );
}
