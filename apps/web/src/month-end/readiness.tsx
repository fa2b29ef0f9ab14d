import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import { detailsOf, useBook } from '../api/book';
import { forBrowser } from '../shell/wording';

const ICONS = { lacks: CircleAlert, warning: TriangleAlert, posted: Info, 'true-up': Info };

/** What the next close lacks. */
export function Readiness() {
  const status = useBook();
  // These stand above, with their remedies.
  const isNew = (detail: string) =>
    !status.mistakes.some(({ problem }) => detail.startsWith(problem));
  return (
    <ul className="checks">
      {status.ready && (
        <li className="ready">
          <CircleCheck /> {status.next_month} is ready to close.
        </li>
      )}
      {Object.entries(ICONS).flatMap(([item, Icon]) =>
        detailsOf(status, item)
          .filter(isNew)
          .map((detail) => (
            <li key={detail} className={item}>
              <Icon /> {forBrowser(detail)}
            </li>
          )),
      )}
      {status.settings.four_eyes && (
        <li>
          <Info /> Four eyes: nobody may close a month on what they posted.
        </li>
      )}
    </ul>
  );
}
