import { Alert } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import { Link } from 'react-router';
import { useBook } from '../api/book';
import { keyOfKind, plain, withControls } from '../shell/wording';

/** What the book holds and should not, each with the way to mend it. */
export function Mistakes() {
  const { book, mistakes } = useBook();
  return mistakes.map(({ sentence, first, voids, amends }, index) => (
    <Alert
      key={index}
      color="red"
      role="note"
      icon={<TriangleAlert />}
      title={withControls(sentence)}
    >
      {amends ? (
        <Link to={`/books/${book}/settings`}>Change the settings</Link>
      ) : (
        <p>{first && withControls(first)}</p>
      )}
      {voids.map(({ kind, keys }) => (
        <p key={kind}>
          <Link
            to={`/books/${book}/month-end/void?${new URLSearchParams({ kind, key: keys.join('\n') }).toString()}`}
          >
            Preview the void of {plain(kind)} {keys.map((key) => keyOfKind(kind, key)).join(', ')}
          </Link>
        </p>
      ))}
    </Alert>
  ));
}
