import { type FileHandle, open } from 'node:fs/promises';
import { OperatorError, reasonOf } from '../core/errors/operator-error.js';
import { validate } from '../core/http/validation/validate.js';
import type { Progress } from '../formats/tables/table.js';
import type { ImportReport } from '../imports/import.dto.js';
import { ImportService } from '../imports/import.service.js';
import { Importers } from '../imports/importer.js';
import { quoted } from '../imports/row-messages.js';
import { type CommandOptions, withServices } from './with-database.js';

const BAR_WIDTH = 25;
const OTHER_COUNTS = ['copies', 'books', 'updated', 'left'];

interface Flags {
  as?: string;
  columns?: string;
  encoding?: string;
  sheet?: string;
  'date-order'?: string;
  complete?: boolean;
  'dry-run'?: boolean;
  json?: boolean;
}

/** Redrawn in place on a terminal, and a line for each quarter elsewhere. */
function progressBar(): Progress {
  const { isTTY } = process.stderr;
  const step = isTTY ? 1 : 25;
  let shown = -1;
  return (fraction) => {
    const percent = Math.floor((fraction * 100) / step) * step;
    if (percent === shown) return;
    shown = percent;
    const bar = `[${'#'.repeat((percent * BAR_WIDTH) / 100).padEnd(BAR_WIDTH, '-')}] ${percent}%`;
    if (percent === 100) process.stderr.write(`${bar} read; checking and saving\n`);
    else process.stderr.write(`${bar}${isTTY ? '\r' : '\n'}`);
  };
}

function toLines(report: ImportReport): string[] {
  const {
    rows,
    created,
    duplicates,
    rejected,
    columns,
    unusedColumns,
    fileColumns,
    problems,
    dropped,
  } = report;
  const { importId, dryRun, layout } = report;
  const counts = Object.entries(report).filter(([name]) => OTHER_COUNTS.includes(name));
  return [
    ...problems.map(({ line, level, message }) => `line ${line}: ${level}: ${message.in()}`),
    ...dropped.map(
      ({ line, label, matched }) =>
        `line ${line}: duplicate: "${label}" is "${matched.label}" (${matched.line ? `line ${matched.line}` : (matched.id ?? '')})`,
    ),
    ...(layout ? [`layout: ${layout}`] : []),
    ...Object.entries(columns).map(([field, headings]) => `${field} <- ${headings}`),
    ...(unusedColumns.length > 0 ? [`not read: ${unusedColumns.join(', ')}`] : []),
    ...fileColumns.flatMap(({ column, heading, field, description, samples }) =>
      field || samples.length === 0
        ? []
        : `  ${column} ${heading}: ${description.in()}, such as ${samples.map(quoted).join(', ')}`,
    ),
    ...(importId ? [`import id: ${importId}`] : []),
    ...counts.map(([name, count]) => `${name}: ${String(count)}`),
    `${rows} rows: ${created} created, ${duplicates} duplicates, ${rejected} rejected${dryRun ? ' (dry run: nothing was saved)' : ''}`,
  ];
}

async function openFile(path: string): Promise<FileHandle> {
  try {
    const file = await open(path);
    if ((await file.stat()).isFile()) return file;
    await file.close();
    throw new Error('it is not a regular file');
  } catch (error) {
    throw new OperatorError(`Cannot read ${path}: ${reasonOf(error)}`);
  }
}

export async function importFile(
  options: CommandOptions,
  path: string,
  { as: kind = 'books', json: asJson, 'dry-run': dryRun, 'date-order': dateOrder, ...rest }: Flags,
): Promise<void> {
  const file = await openFile(path);
  const report = await withServices(options, (services) => {
    const importers = services.get(Importers);
    const importer = importers.of(kind);
    if (!importer)
      throw new OperatorError(
        `--as must be one of ${importers.all
          .map((one) => one.kind)
          .sort()
          .join(', ')}`,
      );
    const query = validate(importer.query, { ...rest, dryRun, dateOrder });
    return services.get(ImportService).fromFile(importer, file, query, progressBar());
  }).finally(() => file.close());
  // A cell may hold control characters, which a terminal would obey.
  const lines = asJson
    ? [JSON.stringify(report)]
    : toLines(report).map((line) => line.replace(/\p{Cc}/gu, ' '));
  console.log(lines.join('\n'));
}
