export const COMPONENTS = ['commodity', 'transportation', 'load_balancing'] as const;
export type Component = (typeof COMPONENTS)[number];

export const SERVICES = ['sales', 'western-t', 'ontario-t', 'dawn-t'] as const;
export type Service = (typeof SERVICES)[number];

export const PAID_BY: Readonly<Record<Component, readonly Service[]>> = {
  commodity: ['sales'],
  transportation: ['sales', 'western-t'],
  load_balancing: SERVICES,
};
