import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import pLimit from 'p-limit';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { unlessLocked } from '../database/locks.js';
import { OperatorError } from '../errors/operator-error.js';
import { markedMethods } from '../features/marked-methods.js';
import { Log } from '../logging/log.js';
import { JobEntity } from './job.entity.js';
import { JOB, type JobRun, lockOfJob, type Schedule } from './job.js';

const TICK_MS = 1000;
const RETRY_MS = 60_000;
// Each running job holds a connection for its lock, and requests need the others.
const MAX_RUNNING = 2;
const LONGEST_SLOT_MS = 20_000;

interface Scheduled extends Schedule {
  call: (run: JobRun) => unknown;
  /** The database need not be asked about this job for `ms` after `from`. */
  pause: { from: number; ms: number };
  running?: Promise<void>;
}

/** Either way, so that a clock which was set back does not stop the job until it has caught up. */
const isOver = ({ from, ms }: Scheduled['pause'], now: number): boolean =>
  Math.abs(now - from) >= ms;

/** Runs the methods marked with `@Job()`. A job that is overdue by many intervals runs once. */
@Injectable()
export class Scheduler implements OnModuleInit, BeforeApplicationShutdown {
  private readonly jobs: Scheduled[] = [];
  private readonly slots = pLimit(MAX_RUNNING);
  private readonly stopping = new AbortController();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly database: Database,
    private readonly discovery: DiscoveryService,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  onModuleInit(): void {
    for (const { mark, call } of markedMethods<Schedule>(this.discovery, JOB)) {
      if (this.jobs.some(({ name }) => name === mark.name))
        throw new OperatorError(`Two jobs are named ${mark.name}`);
      if (!(mark.everySeconds >= 1))
        throw new OperatorError(`The job ${mark.name} needs an everySeconds of 1 or more`);
      this.jobs.push({ ...mark, call, pause: { from: 0, ms: 0 } });
    }
  }

  start(): void {
    this.timer = setInterval(() => this.beginDue(), TICK_MS);
    this.beginDue();
  }

  /** Resolves once what is due now has run. For tests that move the clock. */
  async runDue(): Promise<void> {
    await this.idle();
    this.beginDue();
    await this.idle();
  }

  async beforeApplicationShutdown(): Promise<void> {
    clearInterval(this.timer);
    this.stopping.abort();
    await Promise.race([this.idle(), sleep(3000, undefined, { ref: false })]);
  }

  private async idle(): Promise<void> {
    await Promise.all(this.jobs.flatMap(({ running }) => running ?? []));
  }

  private beginDue(): void {
    for (const job of this.jobs) {
      if (job.running || !isOver(job.pause, this.clock.now())) continue;
      job.running = this.runInSlot(job).finally(() => delete job.running);
    }
  }

  /** A job that takes long, or hangs, goes on without its slot, and so holds up no other. */
  private async runInSlot(job: Scheduled): Promise<void> {
    let attempt: Promise<void> | undefined;
    await this.slots(() =>
      Promise.race([(attempt = this.attempt(job)), sleep(LONGEST_SLOT_MS, null, { ref: false })]),
    );
    await attempt;
  }

  private async attempt(job: Scheduled): Promise<void> {
    if (this.stopping.signal.aborted) return;
    try {
      await unlessLocked(this.database.pool, lockOfJob(job.name), (lost) =>
        this.runIfDue(job, AbortSignal.any([lost, this.stopping.signal])),
      );
    } catch (error) {
      job.pause = { from: this.clock.now(), ms: Math.min(RETRY_MS, job.everySeconds * 1000) };
      this.log.write.warn({ err: error, job: job.name }, 'A job failed and will be tried again');
    }
  }

  private async runIfDue(job: Scheduled, signal: AbortSignal): Promise<void> {
    const { manager } = this.database;
    const { name, everySeconds } = job;
    const now = new Date(this.clock.now());
    const last = job.atStart ? null : await manager.findOneBy(JobEntity, { name });
    job.pause = { from: last?.lastRunAt.getTime() ?? -Infinity, ms: everySeconds * 1000 };
    if (!isOver(job.pause, now.getTime())) return;
    await job.call({ now, signal });
    if (signal.aborted) return;
    await manager.upsert(JobEntity, { name, lastRunAt: now }, ['name']);
    job.pause.from = now.getTime();
    job.atStart = false;
  }
}
