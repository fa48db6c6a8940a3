// Tells a scanner from a person by its speed, wherever the focus is.

export interface Scan {
  code: string;
  /** The keys that were pressed, as a US keyboard types them, if the layout made other text of them. */
  keys?: string;
}

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** Keys that came close together. */
export interface Burst {
  typed: string;
  keys: string;
  startedAt: number;
  endedAt: number;
  /** The control that it went into, and what that held before. */
  control?: Control;
  before: string;
  /** The address's query then, which a list's filter changes as it is typed into. */
  search: string;
}

const LONGEST_GAP_MS = 120;
// No person types so fast, even for two keys.
const MACHINE_GAP_MS = 30;

/** A person can roll over a few keys quickly, but cannot keep that up. */
const longestMeanGapMs = (keys: number): number => (keys < 5 ? 50 : 80);

const SIGNS: Record<string, string | undefined> = {
  Minus: '-_',
  Equal: '=+',
  BracketLeft: '[{',
  BracketRight: ']}',
  Backslash: '\\|',
  Semicolon: ';:',
  Quote: `'"`,
  Backquote: '`~',
  Comma: ',<',
  Period: '.>',
  Slash: '/?',
  Space: '  ',
};

function usKeyOf({ code, key, shiftKey }: KeyboardEvent): string | undefined {
  const [, letter] = /^Key(\w)$/.exec(code) ?? [];
  const [, row, digit] = /^(Digit|Numpad)(\d)$/.exec(code) ?? [];
  if (letter) return shiftKey ? letter : letter.toLowerCase();
  if (digit) return shiftKey && row === 'Digit' ? ')!@#$%^&*('[Number(digit)] : digit;
  return SIGNS[code]?.[Number(shiftKey)] ?? (key.length === 1 ? key : undefined);
}

export const endsScan = ({ key, code, shiftKey }: KeyboardEvent): boolean =>
  [key, code].some(
    (name) => ['Enter', 'NumpadEnter'].includes(name) || (name === 'Tab' && !shiftKey),
  );

/** Programs that fill in passwords type as quickly, but seldom anything like this. */
const looksLikeCode = (text: string): boolean =>
  text.length >= 3 &&
  /\d.*\d/.test(text) &&
  /^([a-z]{0,6}[ -]?[\d-]+[a-z]{0,2}\d*|[A-Z\d/_:+$-]+(\.[A-Z\d]{3,})*)$/.test(
    text.replace(/^([A-Z]|\d{13}) /, '$1'),
  );

const meanGapMs = ({ keys, startedAt, endedAt }: Burst): number =>
  (endedAt - startedAt) / keys.length;

export const isQuick = (burst: Burst): boolean =>
  meanGapMs(burst) <= longestMeanGapMs(burst.keys.length);

/** Away from passwords, a machine's speed and a digit are enough, whatever the code looks like. */
const isFromMachine = (burst: Burst): boolean =>
  burst.keys.length > 1 &&
  /\d/.test(burst.keys) &&
  meanGapMs(burst) <= MACHINE_GAP_MS &&
  !burst.control?.form?.querySelector('[name=password], [name=newPassword], [name=otp]');

export const isScanned = (burst: Burst): boolean =>
  isFromMachine(burst) || (isQuick(burst) && [burst.keys, burst.typed].some(looksLikeCode));

let burst: Burst | undefined;

/** Call it with every key. At Enter or Tab it returns the keys that came just before. */
export function follow(event: KeyboardEvent): Burst | undefined {
  const { timeStamp, target, key } = event;
  if (
    burst &&
    (event.repeat || event.ctrlKey || event.metaKey || timeStamp - burst.endedAt > LONGEST_GAP_MS)
  )
    burst = undefined;
  if (endsScan(event)) {
    const ended = burst && { ...burst, endedAt: timeStamp };
    burst = undefined;
    return ended;
  }
  const usKey = usKeyOf(event);
  if (!usKey || event.ctrlKey || event.metaKey) return undefined;
  const control =
    target instanceof Element &&
    target.matches('input:not([type=checkbox], [type=file]), select, textarea')
      ? (target as Control)
      : undefined;
  burst ??= {
    typed: '',
    keys: '',
    startedAt: timeStamp,
    endedAt: timeStamp,
    control,
    before: control?.value ?? '',
    search: location.search,
  };
  burst.keys += usKey;
  // An input method hides what a key types.
  burst.typed += key.length === 1 ? key : usKey;
  burst.endedAt = timeStamp;
  return undefined;
}

/** After `follow`: whether this key is a space within a code, as in Follett's `T 12345`. */
export const isSpaceInCode = ({ code }: KeyboardEvent): boolean =>
  code === 'Space' && burst !== undefined && burst.keys.trim() !== '';

/** Waits until no keys are arriving in a field. Until a scan ends, that field holds a part of it. */
export async function keysAtRest(): Promise<void> {
  while (
    burst?.control &&
    burst.control.id !== 'scan' &&
    performance.now() - burst.endedAt <= LONGEST_GAP_MS
  )
    await new Promise((resolve) => setTimeout(resolve, MACHINE_GAP_MS));
}
