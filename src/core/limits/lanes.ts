import { performance } from 'node:perf_hooks';
import { ApiError, msg } from '../errors/api-error.js';

const MAX_WAITING = 2000;
const MAX_WAITING_BYTES = 32 * 1024 * 1024;
const LONGEST_WAIT_MS = 30_000;
// So that a slow download, or a stream of events, does not keep its caller's other requests out.
const LONGEST_TURN_MS = 10_000;
// A lane can widen while none of its turns ends.
const RECHECK_MS = 50;

export interface LaneRule {
  /** How many may run at once, and at least 1. Asked anew each time. */
  width(hasQueue: boolean): number;
  /** How long a turn stays empty, if the lane has a queue. `busyMs` is how long the main thread worked during it. */
  rest?(busyMs: number): number;
  /** Told when a turn begins. What it returns is called once, when that ends or lapses. */
  onTurn?(): () => void;
}

/** Ends the turn. Further calls do nothing. */
export type EndTurn = () => void;

interface Lane {
  running: number;
  waiting: Set<() => void>;
  waitingBytes: number;
  recheck?: NodeJS.Timeout;
}

const busyTime = (): number => performance.eventLoopUtilization().active;

const tooMany = (): ApiError =>
  new ApiError('rateLimited', msg`Too many of your requests are under way; send fewer at once`, {
    retryAfterSeconds: 1,
  });

function fill(lane: Lane, rule: LaneRule): void {
  for (const admit of lane.waiting) {
    if (lane.running >= rule.width(true)) return;
    admit();
  }
}

/** For each key, a few may run at once, and the rest wait in their order of arrival. */
export class Lanes {
  private readonly lanes = new Map<string, Lane>();

  /** `bytes` is what the waiter keeps in memory meanwhile. Fails with 429 if the queue is full or stuck. */
  enter(key: string, rule: LaneRule, bytes = 0): EndTurn | Promise<EndTurn> {
    const lane = this.lanes.get(key) ?? { running: 0, waiting: new Set(), waitingBytes: 0 };
    this.lanes.set(key, lane);
    if (lane.waiting.size === 0 && lane.running < rule.width(false))
      return this.begin(key, lane, rule);
    if (lane.waiting.size >= MAX_WAITING || lane.waitingBytes > MAX_WAITING_BYTES) throw tooMany();

    return new Promise((resolve, reject) => {
      const leaveQueue = (): void => {
        clearTimeout(patience);
        lane.waiting.delete(admit);
        lane.waitingBytes -= bytes;
        if (lane.waiting.size === 0) clearInterval(lane.recheck);
      };
      const admit = (): void => {
        leaveQueue();
        resolve(this.begin(key, lane, rule));
      };
      const patience = setTimeout(() => {
        leaveQueue();
        reject(tooMany());
      }, LONGEST_WAIT_MS).unref();
      if (lane.waiting.size === 0) lane.recheck = setInterval(fill, RECHECK_MS, lane, rule).unref();
      lane.waiting.add(admit);
      lane.waitingBytes += bytes;
    });
  }

  private begin(key: string, lane: Lane, rule: LaneRule): EndTurn {
    const busyBefore = busyTime();
    const onEnd = rule.onTurn?.();
    let isOver = false;
    const end = (): void => {
      if (isOver) return;
      isOver = true;
      clearTimeout(lapse);
      onEnd?.();
      const rest = lane.waiting.size > 0 ? (rule.rest?.(busyTime() - busyBefore) ?? 0) : 0;
      if (rest >= 1) setTimeout(() => this.passOn(key, lane, rule), rest).unref();
      else this.passOn(key, lane, rule);
    };
    const lapse = setTimeout(end, LONGEST_TURN_MS).unref();
    lane.running++;
    return end;
  }

  private passOn(key: string, lane: Lane, rule: LaneRule): void {
    lane.running--;
    fill(lane, rule);
    if (lane.running === 0) this.lanes.delete(key);
  }
}
