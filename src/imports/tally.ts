import { msg, Phrase } from '../core/languages/phrase.js';
import { type ImportQuestion, QUESTION_REASONS } from './columns.dto.js';
import type { DroppedRow, ImportProblem } from './import.dto.js';

export const MAX_LISTED = 1000;
export const PREVIEW_SIZE = 10;
const LIKE_WARNINGS_LISTED = 10;

/** What two warnings of one kind share: their key, and those of the phrases within them. */
const kindOf = ({ key, values }: Phrase): string =>
  [key, ...values.filter((value) => value instanceof Phrase).map(kindOf)].join();

/** The option that has a column read as the field with this label or, with none, left unread. */
interface Remedy {
  label?: Phrase;
  option: string;
}

function withRemedy(
  { text }: ImportQuestion,
  remedy: Remedy | undefined,
  isDryRun: boolean,
): Phrase {
  if (!remedy) return text;
  const aim = remedy.label ? msg`To read a column as ${remedy.label}` : msg`To leave it unread`;
  const advice = isDryRun
    ? msg`${text}. ${aim}, add ${remedy.option}`
    : msg`${text}. ${aim}, undo this import and repeat it with ${remedy.option}`;
  return advice.orPlainly(text);
}

/** Keeps account of an import's rows, within bounds, for its report. */
export class Tally {
  rows = 0;
  rejected = 0;
  /** The first of the duplicates. */
  readonly dropped: DroppedRow[] = [];
  /** The first of the new records. */
  readonly preview: { line: number }[] = [];

  private readonly aboutFile: ImportProblem[] = [];
  private readonly problems: ImportProblem[] = [];
  private readonly groups = new Map<
    string,
    { seen: number; rest?: Required<Omit<ImportProblem, 'question'>> }
  >();
  private unlisted?: { line: number; count: number };
  private readonly questions: [ImportQuestion, Remedy?][] = [];

  /** Where a line or record may give several rows, the report gives its number in place of theirs. */
  recordOf = (line: number): number => line;

  /** These stand first in the report. */
  ask(question: ImportQuestion, remedy?: Remedy): void {
    this.questions.push([question, remedy]);
  }

  /** These come next, however many other problems there are. */
  warnOfFile(message: Phrase): void {
    this.aboutFile.push({ line: 1, level: 'warning', message });
  }

  warn(line: number, message: Phrase): void {
    const kind = kindOf(message);
    const group = this.groups.get(kind) ?? { seen: 0 };
    if (this.groups.size < MAX_LISTED) this.groups.set(kind, group);
    if (++group.seen <= LIKE_WARNINGS_LISTED) {
      this.list({ line, level: 'warning', message });
      return;
    }
    group.rest ??= { line, level: 'warning', message, count: 0, lines: [] };
    if (++group.rest.count <= MAX_LISTED) group.rest.lines.push(line);
  }

  reject(line: number, message: Phrase): void {
    this.rejected++;
    this.list({ line, level: 'error', message });
  }

  drop(row: DroppedRow): void {
    if (this.dropped.length < MAX_LISTED) this.dropped.push(row);
  }

  sum(created: number, isDryRun: boolean) {
    const at = this.recordOf;
    const { rows, rejected, dropped, unlisted } = this;
    const grouped = [...this.groups.values()].flatMap(({ rest }) =>
      rest ? { ...rest, message: msg`${rest.count} more like this: ${rest.message}` } : [],
    );
    const rankOf = ([{ reason }]: [ImportQuestion, Remedy?]) => QUESTION_REASONS.indexOf(reason);
    const asked = this.questions
      .sort((a, b) => rankOf(a) - rankOf(b))
      .map(([question, remedy]) => ({
        line: 1,
        level: 'warning' as const,
        message: withRemedy(question, remedy, isDryRun),
        question,
      }));
    const problems: ImportProblem[] = [...this.problems, ...grouped].sort(
      (a, b) => a.line - b.line,
    );
    if (unlisted) {
      const message = msg`${unlisted.count} more problems, from this line on, are not listed`;
      problems.push({ line: unlisted.line, level: 'warning', message });
    }
    return {
      rows,
      created,
      duplicates: rows - created - rejected,
      rejected,
      problems: [
        ...asked,
        ...this.aboutFile,
        ...problems.map((one) =>
          Object.assign(one, { line: at(one.line), lines: one.lines?.map(at) }),
        ),
      ],
      dropped: dropped.map(({ line, label, matched }) => ({
        line: at(line),
        label,
        matched: Object.assign(matched, { line: matched.line && at(matched.line) }),
      })),
      preview: isDryRun ? this.preview.map((row) => ({ ...row, line: at(row.line) })) : undefined,
    };
  }

  private list(problem: ImportProblem): void {
    if (this.problems.length < MAX_LISTED) this.problems.push(problem);
    else (this.unlisted ??= { line: problem.line, count: 0 }).count++;
  }
}
