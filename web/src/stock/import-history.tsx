import { useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { useFilters } from '../ui/filters';
import { moment } from '../ui/format';
import { count, t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Empty, Notice, Problem } from '../ui/states';
import { Pager, Table } from '../ui/table';

const KIND_NAMES: Record<string, string | undefined> = {
  books: t('books'),
  copies: t('copies'),
  readers: t('readers'),
  loans: t('loans'),
};
const nameOf = (kind: string): string => KIND_NAMES[kind] ?? kind;

const listed = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .flatMap(([kind, number]) => (number > 0 ? `${number} ${nameOf(kind)}` : []))
    .join(', ') || t('nothing');

export function ImportHistory({ latest }: { latest?: string | null }) {
  const { page, turn } = useFilters({});
  const [undone, setUndone] = useState<Schemas['UndoReport']>();
  const load = useLoad(
    () => bodyOf(api.GET('/api/v1/imports', { params: { query: { page } } })),
    [page, latest],
  );
  const { isBusy, failure, run } = useAction();
  const undo = ({ id, kind }: Schemas['ImportRecord']): void => {
    if (
      !confirm(
        t(
          'Take back this import of {0}? What has been edited or used since is kept.',
          nameOf(kind),
        ),
      )
    )
      return;
    run(async () => {
      setUndone(await bodyOf(api.DELETE('/api/v1/imports/{id}', { params: { path: { id } } })));
      load.reload();
    });
  };
  return (
    <section class="card">
      <h2>{t('Earlier imports')}</h2>
      <Problem failure={failure} />
      {undone && (
        <Notice tone="good">
          <strong>
            {t('Removed {0}. Kept {1}.', listed(undone.removed), listed(undone.kept))}
          </strong>
          {Boolean(undone.restored?.readers) && (
            <p>
              {t(
                'Old details were given back to {0}.',
                count(undone.restored?.readers ?? 0, '{0} reader', '{0} readers'),
              )}
            </p>
          )}
          {undone.note && <p>{undone.note}</p>}
          {undone.keptRecords.slice(0, 20).map(({ id, label, why }) => (
            <p key={id}>
              {label}: {why}
            </p>
          ))}
        </Notice>
      )}
      <Loaded load={load}>
        {(imports) =>
          imports.count === 0 ? (
            <Empty>{t('Nothing has been imported yet.')}</Empty>
          ) : (
            <>
              <Table
                label={t('Imports')}
                rows={imports.page}
                columns={[
                  [t('When'), (record) => moment(record.at)],
                  [
                    t('What'),
                    ({ kind, created, rows }) =>
                      t('{0} of {1} rows of {2}', created, rows, nameOf(kind)),
                  ],
                  [
                    t('By'),
                    ({ userId, username }) =>
                      username ?? (userId ? t('A deleted account') : t('The command line')),
                  ],
                  [
                    t('Action'),
                    (record) =>
                      record.undoneAt ? (
                        <span class="badge">{t('Undone')}</span>
                      ) : (
                        <button
                          type="button"
                          class="small"
                          aria-busy={isBusy}
                          onClick={() => undo(record)}
                        >
                          {t('Undo')}
                        </button>
                      ),
                  ],
                ]}
              />
              <Pager of={imports} onTurn={turn} />
            </>
          )
        }
      </Loaded>
    </section>
  );
}
