import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';
import { t } from './language';

export type Column<T> = [heading: string, cell: (row: T) => ComponentChildren];

interface TableProps<T> {
  label: string;
  rows: T[];
  columns: Column<T>[];
  /** Keeps what a row holds with its record, when the rows change. */
  keyOf?: (row: T) => string;
}

/** On a narrow screen, each row becomes a card. */
export function Table<T>({ label, rows, columns, keyOf }: TableProps<T>) {
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {columns.map(([heading]) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, at) => (
          <tr key={keyOf?.(row) ?? at}>
            {columns.map(([heading, cell]) => (
              <td key={heading} data-label={heading}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface PagerProps {
  of: { current_page: number; total_pages: number };
  /** Takes the `page` parameter, which counts from 0. */
  onTurn: (page: number) => void;
}

export function Pager({ of: { current_page: current, total_pages: total }, onTurn }: PagerProps) {
  const last = Math.max(1, total);
  // As when all the rows of the last page have been withdrawn.
  useEffect(() => {
    if (current > last) onTurn(last - 1);
  }, [current, last]);
  if (total <= 1) return null;
  return (
    <>
      <p class="print-only">{t('This is part {0} of {1} of the list.', current, total)}</p>
      <div class="row pager no-print">
        <button type="button" disabled={current <= 1} onClick={() => onTurn(current - 2)}>
          {t('Previous')}
        </button>
        <span>{t('Page {0} of {1}', current, total)}</span>
        <button type="button" disabled={current >= total} onClick={() => onTurn(current)}>
          {t('Next')}
        </button>
      </div>
    </>
  );
}
