import { useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { Field, Select } from '../ui/form';
import { moment } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';
import { Pager, Table } from '../ui/table';
import { ACTIONS, inWords } from './audit-words';

export default function AuditScreen() {
  const [asked, setAsked] = useState({ action: '', actorId: '', actorName: '', to: '', page: 0 });
  const { action, actorId, actorName, to, page } = asked;
  const load = useLoad(
    () =>
      bodyOf(
        api.GET('/api/v1/admin/audit', {
          params: {
            query: {
              action,
              actorId,
              to: to && new Date(`${to}T23:59:59.999`).toISOString(),
              page,
              size: 50,
            },
          },
        }),
      ),
    [asked],
  );
  const only = (actor: Pick<Schemas['AuditEvent'], 'actorId' | 'actorName'>) => () =>
    setAsked({ ...asked, actorId: actor.actorId ?? '', actorName: actor.actorName ?? '', page: 0 });
  return (
    <Page title={t('Audit trail')}>
      <div class="fields">
        <Select
          label={t('Event')}
          options={[['', t('Anything')], ...Object.entries(ACTIONS)]}
          onChange={(event) => setAsked({ ...asked, action: event.currentTarget.value, page: 0 })}
        />
        <Field
          label={t('Up to this day')}
          type="date"
          max="9999-12-31"
          onChange={(event) => setAsked({ ...asked, to: event.currentTarget.value, page: 0 })}
        />
      </div>
      {actorId && (
        <p>
          {t('Only what {0} did.', actorName)}{' '}
          <button type="button" class="small" onClick={only({ actorId: null, actorName: null })}>
            {t('Show everyone')}
          </button>
        </p>
      )}
      <Loaded load={load}>
        {(events) =>
          events.count === 0 ? (
            <Empty>{t('Nothing of the kind has happened.')}</Empty>
          ) : (
            <div class="card">
              <Table
                label={t('Audit trail')}
                rows={events.page.map((event) => ({ ...event, ...inWords(event) }))}
                columns={[
                  [t('When'), (event) => moment(event.at)],
                  [
                    t('Who'),
                    (event) =>
                      event.actorName ? (
                        <button type="button" class="link" onClick={only(event)}>
                          {event.who}
                        </button>
                      ) : (
                        event.who
                      ),
                  ],
                  [
                    t('Event'),
                    ({ what, particulars }) => (
                      <>
                        {what} {particulars && <p class="muted">{particulars}</p>}
                      </>
                    ),
                  ],
                  [t('Concerns'), (event) => event.targetId !== event.actorId && event.targetName],
                  [t('IP address'), (event) => event.ip],
                ]}
              />
              <Pager of={events} onTurn={(turned) => setAsked({ ...asked, page: turned })} />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}
