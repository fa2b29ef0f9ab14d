import type { Report } from '../report';
import { continuity } from '../reports/continuity';

export const workpapers: Report = { ...continuity, name: 'workpapers' };
