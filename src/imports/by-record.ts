import type { ImportReport } from './import.dto.js';

/** The report with the numbers of records in place of lines. */
export function byRecord(report: ImportReport, recordOf: (line: number) => number): ImportReport {
  return Object.assign(report, {
    problems: report.problems.map(({ line, lines, ...problem }) => ({
      line: recordOf(line),
      ...problem,

      lines: lines?.map(recordOf),
    })),
    dropped: report.dropped.map(({ line, label, matched }) => ({
      line: recordOf(line),
      label,
      matched: Object.assign({}, matched, { line: matched.line && recordOf(matched.line) }),
    })),
    preview: report.preview?.map((row) =>
      'line' in row ? { ...row, line: recordOf(Number(row.line)) } : row,
    ),
  });
}
