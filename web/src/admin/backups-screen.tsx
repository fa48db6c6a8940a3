import { useEffect, useRef, useState } from 'preact/hooks';
import { Credentials } from '../account/fields';
import { api, bodyOf, saveFile, type Schemas } from '../api/client';
import { loadLibrary } from '../api/library';
import { useFilters } from '../ui/filters';
import { Form, type TextOf } from '../ui/form';
import { dayOf, moment } from '../ui/format';
import { locale, t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Notice, Problem } from '../ui/states';
import { Pager, Table } from '../ui/table';

type Backup = Schemas['Backup'];

const sizeOf = (bytes: number): string =>
  (bytes / (bytes < 1e6 ? 1e3 : 1e6)).toLocaleString(locale, {
    style: 'unit',
    unit: bytes < 1e6 ? 'kilobyte' : 'megabyte',
    maximumFractionDigits: 1,
  });

function State({ backup: { bytes, verified, reason, leftOut } }: { backup: Backup }) {
  const [tone, words] = verified
    ? ['good', t('Proved')]
    : bytes
      ? ['warn', t('Not proved')]
      : ['bad', t('No file')];
  return (
    <>
      <span class={`badge ${tone}`}>{words}</span> {reason}
      {leftOut.length > 0 && (
        <p class="muted">
          {t('It leaves out the tables of other programs: {0}', leftOut.join(', '))}
        </p>
      )}
    </>
  );
}

function Download({ backup: { id, at }, onDone }: { backup: Backup; onDone: () => void }) {
  const frame = useRef<HTMLElement>(null);
  useEffect(() => frame.current?.querySelector('input')?.focus(), []);
  const save = async (text: TextOf): Promise<void> => {
    const body = { password: text('password'), otp: text('otp') };
    const file = await bodyOf(
      api.POST('/api/v1/admin/backups/{id}/download', {
        params: { path: { id } },
        body,
        parseAs: 'blob',
      }),
    );
    saveFile(file, `library-${dayOf(at)}.backup`);
    onDone();
  };
  return (
    <section class="card" ref={frame}>
      <h2>{t('Download the backup of {0}', moment(at))}</h2>
      <p>
        {t(
          "It holds everyone's data and the library's keys, so keep it as safe as the library's own computer.",
        )}
      </p>
      <Form submit={t('Download the file')} onSubmit={save}>
        <div class="fields">
          <Credentials label={t('Your password')} />
        </div>
      </Form>
    </section>
  );
}

export default function BackupsScreen() {
  const { page, turn } = useFilters({});
  const load = useLoad(
    () => bodyOf(api.GET('/api/v1/admin/backups', { params: { query: { page, size: 40 } } })),
    [page],
  );
  const [chosen, setChosen] = useState<Backup | 'downloaded'>();
  const { isBusy, failure, run } = useAction();
  const make = (): void =>
    run(() =>
      api.POST('/api/v1/admin/backups').finally(() => {
        load.reload();
        void loadLibrary();
      }),
    );
  return (
    <Page
      title={t('Backups')}
      actions={
        <button type="button" class="primary" aria-busy={isBusy} onClick={make}>
          {t('Back up now')}
        </button>
      }
    >
      <p>
        {t(
          'Each backup is proved by a trial restore, and kept for four weeks. Download one every week to another place, in case this computer fails.',
        )}
      </p>
      {isBusy && (
        <Notice tone="info">
          {t('Making and proving the backup. The desk can go on working.')}
        </Notice>
      )}
      <Problem failure={failure} />
      {chosen === 'downloaded' && (
        <Notice tone="good">{t('The backup is in your downloads.')}</Notice>
      )}
      {typeof chosen === 'object' && (
        <Download key={chosen.id} backup={chosen} onDone={() => setChosen('downloaded')} />
      )}
      <Loaded load={load}>
        {(backups) =>
          backups.count > 0 && (
            <div class="card">
              <Table
                label={t('Backups')}
                rows={backups.page}
                columns={[
                  [t('When'), (backup) => moment(backup.at)],
                  [t('Size'), ({ bytes }) => bytes && sizeOf(bytes)],
                  [t('State'), (backup) => <State backup={backup} />],
                  [
                    t('Action'),
                    (backup) =>
                      backup.bytes && (
                        <button type="button" class="small" onClick={() => setChosen(backup)}>
                          {t('Download')}
                        </button>
                      ),
                  ],
                ]}
              />
              <Pager of={backups} onTurn={turn} />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}
