import type { Rulebook } from '#accounting/book';
import { PGVA_KINDS } from '#accounting/kinds/pgva-kinds';
import { DEFERRALS } from '#deferrals/rules/rulebook';
import { FORECAST_KINDS } from '#filing/rules/forecast-kinds';
import { spentLayerWarnings } from '#filing/rules/layers';
import { TARIFF_KINDS } from '#tariffs/rules/tariff-kinds';

export const RULEBOOK: Rulebook = {
  kinds: [...PGVA_KINDS, ...DEFERRALS.kinds, ...FORECAST_KINDS, ...TARIFF_KINDS],
  steps: DEFERRALS.steps,
  cautions: (book, month) => [
    ...DEFERRALS.cautions(book, month),
    ...spentLayerWarnings(book, month),
  ],
  mistakes: DEFERRALS.mistakes,
};
