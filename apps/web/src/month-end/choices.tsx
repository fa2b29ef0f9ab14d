import { Button, Pill } from '@mantine/core';
import type { Sentence } from '#tables/sentence';
import type { Query } from '../api/client';
import { CHOICES } from '../shell/wording';

type Choice = readonly [option: string, value: string];

const labelOf = ([option, value]: Choice) => CHOICES[option]?.(value) ?? option;
const valuesOf = (options: Query, option: string) => options[option]?.split(',') ?? [];

/** A button for each choice that a fault or a warning offers, and the choices made so far. */
export function Choices(props: {
  sentences: readonly Sentence[];
  options: Query;
  onChange: (options: Query) => void;
}) {
  const { options, onChange } = props;
  const all = props.sentences.flat().flatMap((part): Choice[] => {
    const [option = ''] = typeof part !== 'string' && 'set' in part ? part.set : [];
    const values = (typeof part !== 'string' && 'set' in part && part.to) || ['true'];
    return option in CHOICES ? values.map((value) => [option, value]) : [];
  });
  const offered = [...new Map(all.map((choice) => [labelOf(choice), choice])).values()].filter(
    ([option, value]) => !valuesOf(options, option).includes(value),
  );
  const made = Object.keys(CHOICES).flatMap((option) =>
    valuesOf(options, option).flatMap((value): Choice[] => (value ? [[option, value]] : [])),
  );
  const set = (option: string, values: readonly string[]) =>
    onChange({ ...options, [option]: values.join() || undefined });
  if (!offered.length && !made.length) return null;
  return (
    <div className="controls" role="group" aria-label="Choices">
      {made.map(([option, value]) => (
        <Pill
          key={option + value}
          size="sm"
          withRemoveButton
          removeButtonProps={{
            'aria-label': `Undo: ${labelOf([option, value])}`,
            'aria-hidden': false,
            tabIndex: 0,
          }}
          onRemove={() =>
            set(
              option,
              valuesOf(options, option).filter((each) => each !== value),
            )
          }
        >
          {labelOf([option, value])}
        </Pill>
      ))}
      {offered.slice(0, 12).map(([option, value]) => (
        <Button
          key={option + value}
          variant="default"
          size="compact-sm"
          onClick={() =>
            set(option, [...(option === 'ignore' ? valuesOf(options, option) : []), value])
          }
        >
          {labelOf([option, value])}
        </Button>
      ))}
    </div>
  );
}
