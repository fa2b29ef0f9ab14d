import { EventStore1797800000000 } from './1797800000000-event-store';

export const migrations = [EventStore1797800000000];
