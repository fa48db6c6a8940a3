import { api } from '../api/client';
import { cancelHold, type Hold } from '../lending/calls';
import { placeOf, ReaderLink } from '../lending/reader-sections';
import { Button } from '../ui/button';
import { DownloadButton, saveList } from '../ui/download-list';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { Problem } from '../ui/states';
import { type Column, Table } from '../ui/table';

const COLUMNS: Column<Hold>[] = [
  [t('Reader'), (hold) => <ReaderLink of={hold} />],
  [t('Place'), placeOf],
];

export function QueueOfBook({ holds, onChanged }: { holds: Hold[]; onChanged: () => void }) {
  const { failure, run } = useAction();
  const queued = holds.filter(({ state }) => state === 'queued').length;
  const inOrder = holds.toSorted((a, b) => (a.position ?? 0) - (b.position ?? 0));
  const change = (work: () => Promise<unknown>) => () => run(() => work().finally(onChanged));
  const move = ({ id, readerName }: Hold, position: number, words: string) => (
    <Button
      class="small"
      aria-label={`${words}: ${readerName ?? ''}`}
      disabled={position < 1 || position > queued}
      onClick={change(() =>
        api.POST('/api/v1/holds/{id}/move', { params: { path: { id } }, body: { position } }),
      )}
    >
      {words}
    </Button>
  );
  const actions = (hold: Hold) => (
    <div class="row actions">
      {hold.position !== null && [
        move(hold, hold.position - 1, t('Up')),
        move(hold, hold.position + 1, t('Down')),
      ]}
      <Button class="small" onClick={change(() => cancelHold(hold.id))}>
        {t('Cancel')}
      </Button>
    </div>
  );
  return (
    <section class="card">
      <div class="heading">
        <h2>{t('Who is waiting')}</h2>
        {holds.length > 0 && <DownloadButton save={() => saveList('queue', COLUMNS, inOrder)} />}
      </div>
      <Problem failure={failure} />
      {holds.length === 0 ? (
        <p class="muted">{t('Nobody is waiting.')}</p>
      ) : (
        <Table
          label={t('Queue')}
          rows={inOrder}
          keyOf={({ id }) => id}
          columns={[...COLUMNS, [t('Action'), actions]]}
        />
      )}
    </section>
  );
}
