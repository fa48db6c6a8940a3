import { useState } from 'preact/hooks';
import { readClasses, readCopies, readReaders, setToPrint } from '../lending/calls';
import { Button } from '../ui/button';
import { allPages, DownloadButton, saveList } from '../ui/download-list';
import { type Option, Select } from '../ui/field';
import { line } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { MOST_SELECTED } from '../ui/selection';
import { Empty, Problem } from '../ui/states';
import { type Column, Table } from '../ui/table';
import { PrintForm, type PrintFormProps } from './print-form';

interface QueueProps {
  title: string;
  of: PrintFormProps['of'];
  empty: string;
  read: () => Promise<{ id: string; words: string }[]>;
  takeOut: (ids: string[]) => Promise<unknown>;
}

const MOST_SHOWN = 50;
const WAITING: Column<{ words: string }> = [t('Waiting'), ({ words }) => words];

function Queue({ title, of, empty, read, takeOut }: QueueProps) {
  const load = useLoad(read, []);
  const { failure, run } = useAction();
  // Only those that are shown, since a colleague may have added more.
  const remove = (ids: string[]) => () =>
    run(async () => {
      for (let at = 0; at < ids.length; at += MOST_SELECTED)
        await takeOut(ids.slice(at, at + MOST_SELECTED));
      load.reload();
    });
  return (
    <section class="card" aria-label={title}>
      <h2>{title}</h2>
      <Problem failure={failure} />
      <Loaded load={load}>
        {(rows) =>
          rows.length === 0 ? (
            <Empty>{empty}</Empty>
          ) : (
            <>
              <Table
                label={title}
                rows={rows.slice(0, MOST_SHOWN)}
                columns={[
                  WAITING,
                  [
                    t('Action'),
                    ({ id }) => (
                      <Button class="small" onClick={remove([id])}>
                        {t('Take out')}
                      </Button>
                    ),
                  ],
                ]}
              />
              {rows.length > MOST_SHOWN && (
                <p class="muted">{t('and {0} more', rows.length - MOST_SHOWN)}</p>
              )}
              <PrintForm of={of} filter={{ toPrint: true }} />
              <div class="row">
                <Button onClick={remove(rows.map(({ id }) => id))}>
                  {t('They are printed: empty the queue')}
                </Button>
                <DownloadButton save={() => saveList('print-queue', [WAITING], rows)} />
              </div>
            </>
          )
        }
      </Loaded>
    </section>
  );
}

function Classes() {
  const classes = useLoad(readClasses, []).value ?? [];
  const [group, setGroup] = useState('');
  return (
    <section class="card" aria-label={t('For a class')}>
      <h2>{t('For a class')}</h2>
      <div class="fields">
        <Select
          label={t('Class')}
          options={[['', t('Everyone')], ...classes.map((one): Option => [one.group, one.group])]}
          onChange={(event) => setGroup(event.currentTarget.value)}
        />
      </div>
      <PrintForm of="readers/cards" layout="list" filter={{ group, left: false }} />
    </section>
  );
}

export default function PrintingScreen() {
  return (
    <Page title={t('Printing')}>
      <div class="columns">
        <Queue
          title={t('Labels in the queue')}
          of="copies/labels"
          empty={t('New copies wait here, so that they share a sheet. Add others from Stock.')}
          read={async () =>
            (await allPages((page) => readCopies({ ...page, toPrint: true }))).map(
              ({ id, title, barcode, callNumber }) => ({
                id,
                words: line(title, barcode, callNumber),
              }),
            )
          }
          takeOut={(copyIds) => setToPrint({ copyIds, toPrint: false })}
        />
        <Queue
          title={t('Cards in the queue')}
          of="readers/cards"
          empty={t('New cards wait here, so that they share a sheet. Add others from Readers.')}
          read={async () =>
            (await allPages((page) => readReaders({ ...page, toPrint: true }))).map(
              ({ id, name, group, card }) => ({ id, words: line(name, group, card) }),
            )
          }
          takeOut={(readerIds) => setToPrint({ readerIds, toPrint: false })}
        />
      </div>
      <Classes />
    </Page>
  );
}
