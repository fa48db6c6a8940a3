import { signal } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import { can, hasLoginEnded } from '../api/session';
import { lookUpScan } from '../lending/calls';
import { navigate, place } from '../shell/router';
import {
  type Burst,
  type Control,
  endsScan,
  follow,
  isQuick,
  isScanned,
  isSpaceInCode,
  type Scan,
} from './keystrokes';
import { ScanQueue } from './scan-queue';

// Sends each scan to the screen that takes scans, and keeps it out of every other field.

export interface Receiver {
  queue: ScanQueue;
  scan(scan: Scan): void;
  /** It wants both, where the camera sees a book's ISBN and its sticker. */
  pairsIsbns?: boolean;
}

// Some scanners end with two keys.
const SECOND_END_MS = 100;

const receiver = signal<Receiver | undefined>(undefined);

/** The receiver of the screen that was open when the login ended. */
export const lastReceiver = signal<Receiver | undefined>(undefined);

/** The last scan that no screen and no field wanted. */
export const strayScan = signal<Scan | undefined>(undefined);

export function useReceiver(own: Receiver): void {
  useLayoutEffect(() => {
    receiver.value = own;
    return () => {
      receiver.value = undefined;
      lastReceiver.value = hasLoginEnded.peek() ? own : undefined;
    };
  }, [own]);
}

function fill(control: Control, value: string): void {
  // Leaving the field makes an input method give up the text that it is composing.
  const hadFocus = document.activeElement === control;
  control.blur();
  control.value = value;
  if (hadFocus) control.focus();
  for (const type of ['input', 'change']) control.dispatchEvent(new Event(type, { bubbles: true }));
}

const scanOf = (code: string, keys?: string): Scan => ({
  code: code || (keys ?? ''),
  keys: keys === code ? undefined : keys,
});

/** The scan field takes any text, however slowly it was typed. */
function takeFromField(field: HTMLInputElement, event: KeyboardEvent, burst?: Burst): boolean {
  const keys = burst && isQuick(burst) && burst.before === '' ? burst.keys : undefined;
  const scan = scanOf(field.value.trim(), keys);
  if (!scan.code || (event.isComposing && !keys)) return false;
  fill(field, '');
  receiver.value?.scan(scan);
  return true;
}

function takeFromElsewhere(burst?: Burst): boolean {
  if (!burst || !isScanned(burst)) return false;
  const { control, before, search, typed, keys } = burst;
  const scan = scanOf(typed, keys);
  const taker = receiver.value ?? (hasLoginEnded.value ? lastReceiver.value : undefined);
  if (!taker && control?.dataset.takesScan) {
    fill(control, typed);
    lookUpScan(scan).then(
      ({ readAs }) => readAs && control.value === typed && fill(control, readAs),
      () => undefined,
    );
    return true;
  }
  if (control) fill(control, before);
  if (location.search !== search) navigate(place.peek().path + search, { replace: true });
  if (taker) taker.scan(scan);
  else strayScan.value = scan;
  return true;
}

// Anywhere else, a space presses, ticks or opens what has the focus.
const TAKES_TEXT = 'textarea, input:not([type=checkbox], [type=date], [type=file])';

let takenAt = -Infinity;

function onKey(event: KeyboardEvent): void {
  const burst = follow(event);
  if (isSpaceInCode(event) && !document.activeElement?.matches(TAKES_TEXT)) event.preventDefault();
  if (!endsScan(event) || !(can('lending:desk') || hasLoginEnded.value)) return;
  const field = document.getElementById('scan');
  const isTaken =
    (field instanceof HTMLInputElement && event.target === field
      ? takeFromField(field, event, burst)
      : takeFromElsewhere(burst)) ||
    (!burst && event.timeStamp - takenAt < SECOND_END_MS);
  if (!isTaken) return;
  takenAt = burst ? event.timeStamp : -Infinity;
  event.preventDefault();
  event.stopPropagation();
}

addEventListener('keydown', onKey, { capture: true });
