import type { Rulebook } from '#accounting/book';
import { DEFERRALS } from '#deferrals/deferrals';
import { FORECAST_KINDS } from '#filing/kinds/forecasts';
import { spentLayerWarnings } from '#filing/rules/layers';
import { PGVA_KINDS } from '#pgva/pgva';
import { TARIFF_KINDS } from '#tariffs/kinds/studies';

export const RULEBOOK: Rulebook = {
  kinds: [...PGVA_KINDS, ...DEFERRALS.kinds, ...FORECAST_KINDS, ...TARIFF_KINDS],
  steps: DEFERRALS.steps,
  cautions: (book, month) => [
    ...DEFERRALS.cautions(book, month),
    ...spentLayerWarnings(book, month),
  ],
  mistakes: DEFERRALS.mistakes,
};
