import { msg } from '../core/languages/phrase.js';
import { MB, type TableLimits } from '../formats/tables/limits.js';

export const STANDARD_LIMITS: TableLimits = {
  rows: 20_000,
  bytes: 25 * MB,
  advice: msg`ask for the permission books:import:bulk`,
};
export const BULK_LIMITS: TableLimits = { rows: 2_000_000, bytes: 500 * MB };
