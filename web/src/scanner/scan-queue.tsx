import { signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { Failure } from '../api/client';
import { user } from '../api/session';
import { t } from '../ui/language';
import { sound } from '../ui/sound';
import { Notice } from '../ui/states';

interface Step {
  /** What was scanned, if this step is a scan. */
  code?: string;
  /** It must be safe to repeat. */
  run(): Promise<void> | void;
}

const busy = new Set<ScanQueue>();
addEventListener(
  'beforeunload',
  (event) => [...busy].some(({ codes }) => codes.length > 0) && event.preventDefault(),
);

/**
 * Takes steps one at a time, in order. If the server does not answer, that step and all later ones
 * wait, for a barcode means something else once the card before it has been skipped.
 */
export class ScanQueue {
  readonly steps = signal<Step[]>([]);
  readonly isStuck = signal(false);
  private isRunning = false;
  private readonly owner = user.peek()?.id;

  constructor(private readonly onRefused: (failure: Failure, code?: string) => void) {}

  get codes(): string[] {
    return this.steps.value.flatMap(({ code }) => code ?? []);
  }

  add(step: Step): void {
    this.steps.value = [...this.steps.value, step];
    busy.add(this);
    void this.resume();
  }

  async resume(): Promise<void> {
    if (this.isRunning) return;
    this.isRunning = true;
    for (
      let step = this.steps.value[0];
      step && (await this.take(step));
      step = this.steps.value[0]
    )
      this.steps.value = this.steps.value.filter((other) => other !== step);
    if (this.steps.value.length === 0) busy.delete(this);
    this.isRunning = false;
  }

  discard(): void {
    this.steps.value = [];
    this.isStuck.value = false;
  }

  private async take(step: Step): Promise<boolean> {
    // Nobody else's login may send them.
    const attempt =
      user.peek()?.id === this.owner
        ? Promise.resolve(step.run())
        : Promise.reject(Failure.of(401, undefined));
    const failure = await attempt.then(
      () => undefined,
      (error: unknown) => Failure.from(error),
    );
    this.isStuck.value = failure?.isTemporary ?? false;
    if (this.isStuck.value && this.codes.length > 0) sound('bad');
    if (failure && !this.isStuck.value) this.onRefused(failure, step.code);
    return !this.isStuck.value;
  }
}

/** Gives each account one of these. It outlives the screen, so that unsaved scans are still there after another screen, or a new login. */
export function perAccount<T>(make: () => T): () => T {
  const made = new Map<string | undefined, T>();
  return () => {
    const id = user.peek()?.id;
    const own = made.get(id) ?? make();
    made.set(id, own);
    return own;
  };
}

export function Unsaved({ queue, onDiscard }: { queue: ScanQueue; onDiscard?: () => void }) {
  const { codes } = queue;
  useEffect(() => {
    // What is left of an earlier login, and is no scan, needs no question.
    if (queue.codes.length === 0) void queue.resume();
  }, [queue]);
  if (!queue.isStuck.value) return null;
  const discard = (): void => {
    queue.discard();
    onDiscard?.();
  };
  return (
    <Notice tone="bad">
      <strong>
        {t('The server could not be reached, or the login ended. These scans were not saved:')}
      </strong>
      <p>{codes.join(', ')}</p>
      <p>{t('The first may have got through. Sending it again does no harm.')}</p>
      <div class="row">
        <button type="button" onClick={() => void queue.resume()}>
          {t('Send again')}
        </button>
        <button type="button" onClick={discard}>
          {t('Discard')}
        </button>
      </div>
    </Notice>
  );
}
