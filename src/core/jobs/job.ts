import { SetMetadata } from '@nestjs/common';

export interface Schedule {
  /** Unique, and the same on every instance. */
  name: string;
  everySeconds: number;
  /** Also whenever an instance starts, however recent the last run. */
  atStart?: boolean;
}

export interface JobRun {
  /** By `Clock`. */
  now: Date;
  /** Long work should stop when this aborts: the instance is stopping, or has lost its lock. */
  signal: AbortSignal;
}

/** Held while the job runs. */
export const lockOfJob = (name: string): string => `job ${name}`;

export const JOB = Symbol('job');

/** Has a provider's method called regularly with a `JobRun`, by one instance at a time. */
export const Job = (schedule: Schedule): MethodDecorator => SetMetadata(JOB, schedule);

/** For deleting what has expired. */
export const HousekeepingJob = (name: string): MethodDecorator =>
  Job({ name, everySeconds: 600, atStart: true });
