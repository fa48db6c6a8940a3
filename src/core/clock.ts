import type { DataSource, EntityManager } from 'typeorm';

/** The time by which the service decides. Pass another to `createApp` to freeze or move it. */
export class Clock {
  /** Milliseconds since 1970. */
  now(): number {
    // eslint-disable-next-line no-restricted-syntax -- this is the clock
    return Date.now();
  }
}

export const clocks = new WeakMap<DataSource, Clock>();

/** The application's `Clock`, for a plain function, which has a transaction but nothing injected. */
export const nowIn = ({ dataSource }: EntityManager): Date =>
  new Date((clocks.get(dataSource) ?? new Clock()).now());
