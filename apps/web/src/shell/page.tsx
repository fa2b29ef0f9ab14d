import { type ReactNode, useId } from 'react';
import { Link, useParams } from 'react-router';
import { searchOf } from '../api/client';
import { pick, useAddress } from './address';
import { Empty } from './states';

export function Heading({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="heading">
      <title>{`${title} · QRAM Ledger`}</title>
      <h1>{title}</h1>
      {children}
    </div>
  );
}

/** A page whose tabs are addresses. `keep` names the options that go along from tab to tab. */
export function Tabbed(props: {
  title: string;
  tabs: Readonly<Record<string, string>>;
  keep?: readonly string[];
  children: (tab: string) => ReactNode;
}) {
  const tabs = Object.entries(props.tabs);
  const { book, tab = tabs[0]?.[0] ?? '' } = useParams();
  const [address] = useAddress();
  const base = `${book ? `/books/${book}` : ''}/${props.title.toLowerCase()}`;
  const search = searchOf(pick(address, ['view', 'as_of', ...(props.keep ?? [])]));
  return (
    <>
      <Heading title={props.title}>
        <nav className="tabs" aria-label={props.title}>
          {tabs.map(([name, label]) => (
            <Link key={name} to={`${base}/${name}${search}`} aria-current={name === tab && 'page'}>
              {label}
            </Link>
          ))}
        </nav>
      </Heading>
      {Object.hasOwn(props.tabs, tab) ? (
        props.children(tab)
      ) : (
        <Empty title="There is no such page">Choose one of the tabs above.</Empty>
      )}
    </>
  );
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

export function Stat(props: { label: string; unit?: string; note?: string; children: ReactNode }) {
  return (
    <div className="stat">
      <dt>{props.label}</dt>
      <dd className="value">
        {props.children} <small>{props.unit}</small>
      </dd>
      <dd className="quiet">{props.note}</dd>
    </div>
  );
}
