import { alternativesOf, alternativesTo } from '../../alternatives';
import { type Line, textOf } from '../../grid';
import type { Column, DecimalColumn, ReadOptions } from '../../schema';
import { mappingKey } from '../../table-mapping';
import { type Measure, ownUnit, readUnit } from '../../units';
import { unitsIn } from '../meaning/captions';
import { isTotal, speaksOfScale } from '../meaning/vocabulary';
import { type Heading, measured, readHeading } from './headings';
import { type Label, Labels, isLabel } from './labels';
import { type Field, type Layout, type Spare, spareAt, withFields } from './layout';
import { readMapped } from './mapped';

export interface Surroundings {
  readonly line: Line;
  readonly above: readonly Line[];
  readonly below: readonly Line[];
  readonly options: ReadOptions;
}

const OUTLINE = /^(row labels|[ée]tiquettes de lignes)$/i;

/** The layout as a pivot table or a grouped report, if one of those has all that it lacks. */
export function arranged(layout: Layout, around: Surroundings): Layout {
  const outline = layout.headings.findIndex((text) => OUTLINE.test(text));
  if (!layout.lacking.length || (!layout.fields.length && outline < 0)) return layout;
  // A header with no field yet has not had its other columns listed.
  const spares = layout.fields.length
    ? layout.spares
    : layout.headings.flatMap((text, index) => spareAt(layout, text, index) ?? []);
  const plain = { ...layout, spares: spares.filter(({ index }) => index !== outline) };
  const whole = grouped(pivoted(plain, around, outline >= 0) ?? plain, around, outline);
  return whole.lacking.length ? layout : whole;
}

const lackingLabels = ({ schema, lacking }: Layout): Column[] =>
  schema.columns.filter((column) => lacking.includes(column.name) && isLabel(column));

function pivoted(layout: Layout, around: Surroundings, outlined: boolean): Layout | undefined {
  const { line, above, options } = around;
  const { fields, headings, schema, lacking } = layout;
  if (schema.oneOf && !schema.derives) return undefined;
  const firsts = alternativesOf(schema).map(([name]) => name);
  const needed = schema.columns.filter(
    ({ name, type, optional }) => type === 'decimal' && (!optional || firsts.includes(name)),
  );
  const [figure] = needed as DecimalColumn[];
  const wanted = schema.oneOf?.join(' or ') ?? figure?.name ?? '';
  if (!figure || needed.length > 1 || !lacking.includes(wanted)) return undefined;
  const titles = above.flatMap(({ cells }) => cells.map(textOf).filter(Boolean));
  const labels = new Labels(
    layout,
    options,
    titles.some((text) => /fiscal period/i.test(text)),
  );

  for (const column of lackingLabels(layout)) {
    const form = column.type === 'text' && column.across && new RegExp(column.across, 'i');
    if (column.type === 'text' && !form) continue;
    const across = layout.spares.flatMap(({ index, heading }) => {
      const [, name = heading, unit = ''] =
        /^(.+?)\s*\(([^()]*)\)$/.exec(heading.slice(0, 120)) ?? [];
      const measure = readUnit(unit, schema);
      const cell = form ? form.exec(heading)?.[1] : measure ? name : line.cells[index];
      const label = labels.as(column, cell ?? '');
      return label ? { index, label, measure } : [];
    });
    const [first] = across;
    if (!first || (across.length + fields.length < 3 && !outlined && !form)) continue;
    const stated = form ? undefined : figureHeading(layout, figure, titles);
    const fieldOf = ({ index, label, measure }: (typeof across)[number]): Field => ({
      ...(measure ? measured(figure, measure, schema) : (stated ?? { column: figure })),
      index,
      across: [column.name, label.value],
    });
    const rest = layout.spares.filter(({ index }) => !across.some((each) => each.index === index));
    const totalsAt = rest.find(
      ({ index, heading }) => index > first.index && isTotal(heading),
    )?.index;
    // A misspelt month or an unknown class would otherwise take its figures with it.
    const spares = rest
      .filter(({ index }) => index !== totalsAt)
      .map(({ like, ...spare }): Spare => {
        const among =
          spare.index > (fields.at(-1)?.index ?? 0) && !/note|comment|memo/i.test(spare.heading);
        return { ...spare, role: spare.role ?? (among ? 'figure' : undefined) };
      });
    const assumed = !stated && !first.measure && ownUnit(figure, schema)?.name;
    const caution = assumed
      ? `The figures from ${headings[first.index] ?? ''} on are read as ${figure.name}, in ${assumed}.`
      : undefined;
    return withFields({ ...layout, spares, totalsAt, caution }, [
      ...fields,
      ...across.map(fieldOf),
    ]);
  }
  return undefined;
}

/** What a pivot table's corner or title says that its figures are. */
function figureHeading(
  { schema, mapping }: Layout,
  figure: DecimalColumn,
  titles: readonly string[],
): Heading | undefined {
  for (const text of titles) {
    const mapped = mapping.columns.get(mappingKey(text.replace(/^sum of /i, '')));
    const heading = mapped ? readMapped(text, mapped, schema) : readHeading(text, schema);
    const names = alternativesTo(schema, figure.name) ?? [figure.name];
    if (heading && names.includes(heading.column.name) && !heading.open) return heading;
    if (!/^(sum|count|average|min|max) (of|-) /i.test(text) || heading?.open) continue;
    const problem = `The figures are the ${text}, which is not ${figure.name}.`;
    const remedy = `Have the table sum ${figure.name}, or map that field to it.`;
    return { column: figure, refusal: { problem, remedy } };
  }
  const unit: Measure | undefined = titles
    .flatMap((text) => unitsIn(text, schema))
    .find(({ parts }) => !parts);
  // A scale in other words is refused with the title that gives it.
  return unit && !(speaksOfScale(titles.join(' ')) && !unit.power)
    ? measured(figure, unit, schema)
    : undefined;
}

/** Adds the columns that the headings of the first group give. */
function grouped(layout: Layout, { above, below, options }: Surroundings, outline: number): Layout {
  const wanted = lackingLabels(layout);
  if (!wanted.length || wanted.length < layout.lacking.length) return layout;
  if (layout.score < 2 && outline < 0) return layout;
  const labels = new Labels(layout, options);
  const found: Label[] = [];
  const stillWanted = () => wanted.filter((each) => !found.some(({ column }) => column === each));
  for (const line of above) found.push(...labels.stated(line));
  for (const line of below.slice(0, wanted.length + 3)) {
    const missing = stillWanted();
    found.push(...labels.of(line, missing).filter(({ column }) => missing.includes(column)));
  }
  const leaf = found.at(-1)?.column.name;
  if (stillWanted().length || !leaf) return layout;
  const spares = layout.spares.map(({ like, ...spare }) =>
    like && !wanted.includes(like) ? { ...spare, like } : spare,
  );
  return withFields(
    { ...layout, spares, outline: outline < 0 ? undefined : { index: outline, leaf } },
    [...layout.fields, ...wanted.map((column) => ({ column, index: -1 }))],
  );
}
