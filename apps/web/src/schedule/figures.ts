import { isZero } from '#tables/presentation';

export { accounting, groupBy, isZero, magnitude, totalAcross, totalOf } from '#tables/presentation';

export function whoOwes(balance = ''): string {
  if (isZero(balance)) return 'Nothing is owed';
  return balance.startsWith('-') ? 'The utility owes customers' : 'Customers owe the utility';
}
