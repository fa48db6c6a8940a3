import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { library } from '../api/library';
import { logOut, user } from '../api/session';
import { Link } from '../shell/router';
import { Form, type TextOf } from '../ui/form';
import { line, moment } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Notice, Problem } from '../ui/states';
import { Table } from '../ui/table';
import { ApiKeys } from './api-keys';
import { NewPassword, Password } from './fields';
import { SecondFactor } from './second-factor';

const BROWSERS = ['Firefox', 'Edg', 'Chrome', 'Safari'];
const browserIn = (agent: string | null): string =>
  BROWSERS.find((name) => agent?.includes(`${name}/`))?.replace('Edg', 'Edge') ??
  agent?.slice(0, 40) ??
  '';

function Logins({ round }: { round: number }) {
  const load = useLoad(() => bodyOf(api.GET('/api/v1/auth/sessions')), [round]);
  const { failure, run } = useAction();
  const end = (id: string) => () =>
    run(() =>
      api.DELETE('/api/v1/auth/sessions/{id}', { params: { path: { id } } }).then(load.reload),
    );
  return (
    <section class="card">
      <div class="heading">
        <h2>{t('Where you are logged in')}</h2>
        <button
          type="button"
          onClick={() => run(() => api.DELETE('/api/v1/auth/sessions').then(logOut))}
        >
          {t('End all logins')}
        </button>
      </div>
      <Problem failure={failure} />
      <Loaded load={load}>
        {(logins) => (
          <Table
            label={t('Logins')}
            rows={logins}
            columns={[
              [t('Since'), (login) => moment(login.createdAt)],
              [
                t('From'),
                ({ ip, userAgent }) => [browserIn(userAgent), ip].filter(Boolean).join(', '),
              ],
              [
                t('Action'),
                ({ id, current }) =>
                  current ? (
                    <span class="badge info">{t('This one')}</span>
                  ) : (
                    <button type="button" class="small" onClick={end(id)}>
                      {t('End')}
                    </button>
                  ),
              ],
            ]}
          />
        )}
      </Loaded>
    </section>
  );
}

export default function AccountScreen() {
  const [changes, setChanges] = useState(0);
  const { userName, email, emailVerified, totpRequired } = user.value ?? {};
  const changePassword = async (text: TextOf, form: HTMLFormElement): Promise<void> => {
    await api.POST('/api/v1/auth/password/change', {
      body: { currentPassword: text('password'), newPassword: text('newPassword') },
    });
    form.reset();
    setChanges(changes + 1);
  };
  return (
    <Page title={t('Your account')}>
      <p class="muted">
        {line(userName, email)}{' '}
        {email && !emailVerified && library.value?.sendsMail && (
          <Link to="/verify-email">{t('Verify this address')}</Link>
        )}
      </p>
      {totpRequired && <Notice tone="warn">{t('Set up a second factor to go on.')}</Notice>}
      <div class="columns">
        <section class="card">
          <h2>{t('Password')}</h2>
          <Form submit={t('Change password')} onSubmit={changePassword}>
            <Password label={t('Present password')} />
            <NewPassword />
          </Form>
          {changes > 0 && (
            <Notice tone="good">
              {t('Your password is changed, and your other logins have ended.')}
            </Notice>
          )}
        </section>
        <section class="card">
          <h2>{t('Second factor')}</h2>
          <SecondFactor />
        </section>
      </div>
      {!totpRequired && (
        <>
          <Logins round={changes} />
          <ApiKeys />
        </>
      )}
    </Page>
  );
}
