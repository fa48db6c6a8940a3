import { api, bodyOf, type Schemas } from '../api/client';
import { Button } from '../ui/button';
import { allPages, DownloadButton, saveList } from '../ui/download-list';
import { Field, Select } from '../ui/field';
import { useFilters } from '../ui/filters';
import { moment } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';
import { type Column, Pager, Table } from '../ui/table';
import { ACTIONS, inWords } from './audit-words';

export default function AuditScreen() {
  const { asked, page, key, turn, bind, set } = useFilters({ action: '', actorId: '', to: '' });
  const { action, actorId, to } = asked;
  const read = (paging: { page: number; size: number }) => {
    const query = {
      action,
      actorId,
      to: to && new Date(`${to}T23:59:59.999`).toISOString(),
      ...paging,
    };
    return bodyOf(api.GET('/api/v1/admin/audit', { params: { query } }));
  };
  const load = useLoad(() => read({ page, size: 50 }), [key]);
  const only = (id: string | null) => () => set({ actorId: id ?? '' });
  const columns: Column<Schemas['AuditEvent']>[] = [
    [t('When'), (event) => moment(event.at)],
    [
      t('Who'),
      (event) =>
        event.actorName ? (
          <Button class="link" onClick={only(event.actorId)}>
            {inWords(event).who}
          </Button>
        ) : (
          inWords(event).who
        ),
    ],
    [
      t('Event'),
      (event) => {
        const { what, particulars } = inWords(event);
        return (
          <>
            {what} {particulars && <p class="muted">{particulars}</p>}
          </>
        );
      },
    ],
    [t('Concerns'), (event) => event.targetId !== event.actorId && event.targetName],
    [t('IP address'), (event) => event.ip],
  ];
  return (
    <Page
      title={t('Audit trail')}
      actions={
        <DownloadButton save={async () => saveList('audit-trail', columns, await allPages(read))} />
      }
    >
      <div class="fields">
        <Select
          label={t('Event')}
          options={[['', t('Anything')], ...Object.entries(ACTIONS)]}
          {...bind('action')}
        />
        <Field label={t('Up to this day')} type="date" max="9999-12-31" {...bind('to')} />
      </div>
      {actorId && (
        <p>
          {t('Only what {0} did.', load.value?.page[0]?.actorName)}{' '}
          <button type="button" class="small" onClick={only(null)}>
            {t('Show everyone')}
          </button>
        </p>
      )}
      <Loaded load={load}>
        {(events) =>
          events.total_count === 0 ? (
            <Empty>{t('Nothing of the kind has happened.')}</Empty>
          ) : (
            <div class="card">
              <Table label={t('Audit trail')} rows={events.page} columns={columns} />
              <Pager of={events} onTurn={turn} />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}
