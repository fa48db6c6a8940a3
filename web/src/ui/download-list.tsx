import { type ComponentChildren, render } from 'preact';
import { saveFile } from '../api/client';
import { Button } from './button';
import { t } from './language';
import { useAction } from './load';
import { Problem } from './states';
import type { Column } from './table';

/** Makes the file when it is pressed. */
export function DownloadButton({
  save,
  words = t('Download CSV'),
}: {
  save: () => Promise<void>;
  words?: string;
}) {
  const { isBusy, failure, run } = useAction();
  return (
    <>
      <Button class="no-print" aria-busy={isBusy} onClick={() => run(save)}>
        {words}
      </Button>
      <Problem failure={failure} />
    </>
  );
}

function textOf(cell: ComponentChildren): string {
  const frame = document.createElement('div');
  render(cell, frame);
  const text = frame.textContent.trim();
  render(null, frame);
  return text;
}

/** A list's rows, as its table shows them. */
export async function saveList<T>(name: string, columns: Column<T>[], rows: T[]): Promise<void> {
  const { stringify } = await import('csv-stringify/browser/esm/sync');
  const lines = [
    columns.map(([heading]) => heading),
    ...rows.map((row) => columns.map(([, cell]) => textOf(cell(row)))),
  ];
  saveFile(
    new Blob([
      stringify(lines, {
        bom: true,
        escape_formulas: true,
        record_delimiter: 'windows',
        quoted_string: true,
      }),
    ]),
    `${name}.csv`,
  );
}

export async function allPages<T>(
  read: (query: { page: number; size: number }) => Promise<{ page: T[]; next_page: number | null }>,
): Promise<T[]> {
  const rows: T[] = [];
  for (let page = 0; ; page++) {
    const found = await read({ page, size: 1000 });
    rows.push(...found.page);
    if (!found.next_page) return rows;
  }
}
