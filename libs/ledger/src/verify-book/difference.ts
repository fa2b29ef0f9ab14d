/** Where two JSON values first differ, in words. The order of keys does not count. */
export function firstDifference(booked: unknown, expected: unknown, path = ''): string | undefined {
  if (!isObject(booked) || !isObject(expected)) {
    return booked === expected
      ? undefined
      : `Its ${path} is ${shown(booked)}, and should be ${shown(expected)}.`;
  }
  for (const key of Object.keys({ ...expected, ...booked })) {
    const found = firstDifference(booked[key], expected[key], path ? `${path}.${key}` : key);
    if (found) return found;
  }
  return undefined;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function shown(value: unknown): string {
  return value === undefined ? 'absent' : JSON.stringify(value).slice(0, 200);
}
