import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import { detailsOf, useBook } from '../api/book';
import { withControls } from '../shell/wording';

const ICONS = { lacks: CircleAlert, warning: TriangleAlert, posted: Info, 'true-up': Info };

/** What the next close lacks. */
export function Readiness() {
  const status = useBook();
  // The other warnings are mistakes, which stand above with their remedies.
  const details = (item: string) =>
    item === 'warning' ? status.cautions.map(withControls) : detailsOf(status, item);
  return (
    <ul className="checks">
      {status.ready && (
        <li className="ready">
          <CircleCheck /> {status.next_month} is ready to close.
        </li>
      )}
      {Object.entries(ICONS).flatMap(([item, Icon]) =>
        details(item).map((detail) => (
          <li key={detail} className={item}>
            <Icon /> {detail}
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
