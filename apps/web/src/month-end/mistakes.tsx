import { Alert } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import { Link } from 'react-router';
import { useBook } from '../api/book';
import { withControls } from '../shell/wording';

/** What the book holds and should not, each with its command and a way to the same void here. */
export function Mistakes() {
  const { book, mistakes } = useBook();
  return mistakes.map(({ sentence, remedy, voids }, index) => (
    <Alert
      key={index}
      color="red"
      role="note"
      icon={<TriangleAlert />}
      title={withControls(sentence)}
    >
      <p>{remedy}</p>
      {voids.map(({ kind, keys }) => (
        <p key={kind}>
          <Link
            to={`/books/${book}/month-end/void?${new URLSearchParams({ kind, key: keys.join('\n') }).toString()}`}
          >
            Preview the void of {kind} {keys.join(', ')}
          </Link>
        </p>
      ))}
    </Alert>
  ));
}
