import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from './button';
import { t } from './language';
import { useAction } from './load';
import { Problem } from './states';
import type { Column } from './table';

/** The most that one request takes. */
export const MOST_SELECTED = 1000;

/** The rows that are ticked, on any page of a list. Another `filter` starts afresh. */
export function useSelection(filter: string) {
  const [state, setState] = useState({ filter, ids: [] as string[] });
  const ids = state.filter === filter ? state.ids : [];
  const set = (next: string[]): void => setState({ filter, ids: next.slice(0, MOST_SELECTED) });
  const column = <T extends { id: string }>(nameOf: (row: T) => string): Column<T> => [
    t('Select'),
    (row) => (
      <input
        type="checkbox"
        aria-label={t('Select {0}', nameOf(row))}
        checked={ids.includes(row.id)}
        onChange={() =>
          set(ids.includes(row.id) ? ids.filter((id) => id !== row.id) : [...ids, row.id])
        }
      />
    ),
  ];
  return { ids, set, column };
}

interface SelectionBarProps {
  selection: ReturnType<typeof useSelection>;
  total: number;
  readAll: () => Promise<{ page: { id: string }[] }>;
  /** Buttons that act on the selection. */
  children: ComponentChildren;
}

export function SelectionBar({
  selection: { ids, set },
  total,
  readAll,
  children,
}: SelectionBarProps) {
  const { failure, run } = useAction();
  return (
    <>
      <div class="row selection no-print">
        {ids.length > 0 && (
          <>
            <strong role="status">{t('{0} selected', ids.length)}</strong>
            {children}
            <Button class="quiet" onClick={() => set([])}>
              {t('Select none')}
            </Button>
          </>
        )}
        {ids.length < Math.min(total, MOST_SELECTED) && (
          <Button
            class="quiet"
            onClick={() => run(async () => set((await readAll()).page.map(({ id }) => id)))}
          >
            {total > MOST_SELECTED
              ? t('Select the first {0}', MOST_SELECTED)
              : t('Select all {0}', total)}
          </Button>
        )}
      </div>
      <Problem failure={failure} />
    </>
  );
}
