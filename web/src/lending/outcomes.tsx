import { signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import { ScanQueue } from '../scanner/scan-queue';
import { Button } from '../ui/button';
import { t } from '../ui/language';
import { sound } from '../ui/sound';
import { type Tone, useInView } from '../ui/states';

export type Choice = [words: string, act: () => void];

export interface Outcome {
  tone: Tone;
  headline: string;
  details: string[];
  /** What can be done about it, once. */
  choices?: Choice[];
  /** Offered until something else is done. */
  undo?: () => void;
  /** It is no new step, as when a book is scanned twice or a look-up ends. Undo stays where it was. */
  isIdle?: boolean;
  /** It is still to be dealt with, so later ones do not push it off the list. */
  isOpen?: boolean;
}

const MOST_SHOWN = 30;

/** A screen's work, done in order, and what came of each step. */
export class Workbench {
  /** Newest first. */
  readonly outcomes = signal<(Outcome & { id: number })[]>([]);
  readonly queue = new ScanQueue((failure, code) =>
    this.tell({
      tone: 'bad',
      headline: t('Not done{0}', code ? `: ${code}` : ''),
      details: [failure.message],
    }),
  );

  /** Changes with each outcome. */
  get latest(): number {
    return this.outcomes.value[0]?.id ?? 0;
  }

  tell(outcome: Outcome): void {
    this.outcomes.value = [{ ...outcome, id: this.latest + 1 }, ...this.outcomes.value].filter(
      ({ isOpen }, at) => at < MOST_SHOWN || isOpen,
    );
    sound(outcome.tone);
  }

  /** The choice is gone, so that coming back to the screen does not offer it again. */
  choose(id: number, act: () => void): void {
    this.outcomes.value = this.outcomes.value.map((one) =>
      one.id === id ? { ...one, choices: undefined, undo: undefined, isOpen: false } : one,
    );
    act();
  }
}

/** For a screen that only reports what came of a change. */
export const useWorkbench = (): Workbench => useState(() => new Workbench())[0];

/** A screen with no scan field shows `onlyLatest`. */
export function Outcomes({ of: bench, onlyLatest }: { of: Workbench; onlyLatest?: boolean }) {
  return (
    <div
      ref={useInView(onlyLatest && bench.latest)}
      class={onlyLatest ? 'outcomes no-print' : 'outcomes running no-print'}
      role="log"
      aria-label={t('What happened')}
    >
      {bench.outcomes.value
        .slice(0, onlyLatest ? 1 : undefined)
        .map(({ id, tone, headline, details, choices = [], undo }) => {
          const all: Choice[] =
            undo && id === bench.outcomes.value.find(({ isIdle }) => !isIdle)?.id
              ? [...choices, [t('Undo'), undo]]
              : choices;
          return (
            <div key={id} class={`notice ${tone}`}>
              <strong>{headline}</strong>
              {details.map((text) => (
                <p key={text}>{text}</p>
              ))}
              {all.length > 0 && (
                <div class="row">
                  {all.map(([words, act], nth) => (
                    <Button key={nth} onClick={() => bench.choose(id, act)}>
                      {words}
                    </Button>
                  ))}
                </div>
              )}
            </div>
          );
        })}
    </div>
  );
}
