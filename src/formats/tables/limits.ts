import { ApiError, fail, msg, type Phrase } from '../../core/errors/api-error.js';

export const MB = 1024 * 1024;

/** No heading is looked for past this column. */
export const MAX_COLUMNS = 1000;

export interface TableLimits<Text = Phrase | string> {
  rows: number;
  bytes: number;
  /** What else to do about a file that is too large, besides splitting it. */
  advice?: Text;
}

export function fileTooLarge(limits: TableLimits, what: 'rows' | 'bytes'): ApiError {
  const limit =
    what === 'rows' ? msg`${limits.rows.toLocaleString('en')} rows` : `${limits.bytes / MB} MB`;
  const advice = limits.advice ? msg`, or ${limits.advice}` : '';
  return fail.tooLarge`The file is over the limit of ${limit}; split it${advice}`;
}
