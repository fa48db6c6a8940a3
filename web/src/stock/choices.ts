import type { Schemas } from '../api/client';
import type { Kind, Report } from './upload';

export type ColumnChoice = Schemas['ColumnChoice'];
export type Question = Schemas['ImportQuestion'];

/** What the librarian has said about a file's columns. */
export interface Answers {
  columns: ColumnChoice[];
  /** The questions that were answered by leaving things as they are. */
  accepted: string[];
}

export interface Options {
  encoding: string;
  dateOrder: string;
  sheet: string;
  complete: string;
}

export const NO_ANSWERS: Answers = { columns: [], accepted: [] };
export const NO_OPTIONS: Options = { encoding: '', dateOrder: '', sheet: '', complete: '' };
export const IGNORE = 'ignore';

const STORE = 'import-answers';
const MAX_REMEMBERED = 30;

/** To accept a few made-up codes is not to accept a file that has none of its own. */
export function keyOfQuestion({ reason, proposal }: Question, { fileColumns }: Report): string {
  const hasCodes = fileColumns.some(
    ({ field, looksLike }) => (field === 'barcode' || field === 'card') && looksLike !== 'nothing',
  );
  return JSON.stringify([reason, proposal, hasCodes]);
}

export const toOption = (columns: ColumnChoice[]): string =>
  columns.map(({ field, column }) => `${field}:${column}`).join();

/** The new choices replace those for their fields and their columns. */
export function withChoices(answers: Answers, choices: ColumnChoice[]): Answers {
  const isReplaced = (old: ColumnChoice): boolean =>
    choices.some(
      ({ field, column }) => column === old.column || (field === old.field && field !== IGNORE),
    );
  return {
    ...answers,
    columns: [...answers.columns.filter((old) => !isReplaced(old)), ...choices],
  };
}

export const isMarc = ({ layout }: Report): boolean => /MARC/.test(layout ?? '');

/** The same for files with the same headings. A file with none has no key. */
export function keyOfFile(kind: Kind, report: Report): string | undefined {
  const headings = isMarc(report)
    ? [report.layout]
    : report.fileColumns.map(({ heading }) => heading).filter(Boolean);
  return headings.length > 0 ? JSON.stringify([kind, ...headings]) : undefined;
}

function stored(): [key: string, answers: Answers][] {
  try {
    return JSON.parse(localStorage.getItem(STORE) ?? '[]') as [string, Answers][];
  } catch {
    return [];
  }
}

export const recall = (key?: string): Answers | undefined =>
  stored().find(([other]) => other === key)?.[1];

/** With no answers, it forgets. */
export function remember(key: string | undefined, answers: Answers): void {
  if (!key) return;
  const others = stored().filter(([other]) => other !== key);
  // These are about one file's rows, not about its headings.
  const accepted = answers.accepted.filter(
    (question) => !/^\["(madeBefore|stateUnknown|sheetsUnread)"/.test(question),
  );
  const isEmpty = answers.columns.length + accepted.length === 0;
  const all = isEmpty ? others : [...others, [key, { ...answers, accepted }]];
  try {
    localStorage.setItem(STORE, JSON.stringify(all.slice(-MAX_REMEMBERED)));
  } catch {
    // The import is saved, and a full store only means that the next one asks again.
  }
}
