import { useState } from 'preact/hooks';
import { NewPassword, Secret } from '../account/fields';
import { api, bodyOf, type Schemas } from '../api/client';
import { pagesUrl } from '../api/library';
import { can, loadSession, user } from '../api/session';
import type { ScreenProps } from '../shell/screens';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { line } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Notice, Problem } from '../ui/states';
import { AccountBadges, highestOf, RoleChoice, rolesInWords, withRole } from './roles';

type Account = Schemas['Account'];

interface Props {
  account: Account;
  reload: () => void;
}

function Details({ account: { id, name, roles, email, issuer, readerLogin }, reload }: Props) {
  const [isSaved, setSaved] = useState(false);
  const save = async (text: TextOf): Promise<void> => {
    const role = text('role');
    const body = {
      email: text('email'),
      roles: role && role !== (highestOf(roles) ?? 'ROLE_USER') ? withRole(role, roles) : undefined,
    };
    await api.PATCH('/api/v1/admin/users/{id}', { params: { path: { id } }, body });
    if (text('name') !== name)
      await api.PUT('/api/v1/users/update/{id}', {
        params: { path: { id } },
        body: { name: text('name') },
      });
    if (id === user.value?.id) await loadSession();
    setSaved(true);
    reload();
  };
  return (
    <section class="card" onInput={() => setSaved(false)}>
      <h2>{t('Details')}</h2>
      <Form submit={t('Save')} onSubmit={save}>
        <Field label={t('Full name')} name="name" defaultValue={name} autocomplete="off" required />
        {can('access:manage') && <RoleChoice chosen={highestOf(roles)} />}
        {readerLogin && (
          <Notice tone="warn">
            {t(
              'The desk made this login, and others have seen its slip. With any other role, give it a new password by a reset link.',
            )}
          </Notice>
        )}
        {/* An address can be corrected, but not taken away. */}
        {!issuer && (
          <Field
            label={t('E-mail address')}
            name="email"
            type="email"
            defaultValue={email ?? ''}
            required={Boolean(email)}
            autocomplete="off"
          />
        )}
      </Form>
      {isSaved && <Notice tone="good">{t('Saved.')}</Notice>}
    </section>
  );
}

function Step({ about, words, onClick }: { about: string; words: string; onClick: () => void }) {
  return (
    <div class="step">
      <p>{about}</p>
      <button type="button" onClick={onClick}>
        {words}
      </button>
    </div>
  );
}

function Access({ account: { id, name, enabled, lockedOut, totpEnabled, issuer }, reload }: Props) {
  const [outcome, setOutcome] = useState<{ said?: string; token?: string }>({});
  const { failure, run } = useAction();
  const at = { params: { path: { id } } };
  const act = (call: () => Promise<unknown>, said: string, question?: string) => (): void => {
    if (question && !confirm(question)) return;
    setOutcome({});
    run(() =>
      call()
        .then(() => setOutcome({ said }))
        .then(reload),
    );
  };
  const setEnabled = () =>
    api.PATCH('/api/v1/admin/users/{id}', { ...at, body: { enabled: !enabled } });
  const handOver = (): void =>
    run(() => bodyOf(api.POST('/api/v1/admin/users/{id}/password-reset', at)).then(setOutcome));
  const setPassword = (token: string, newPassword: string) =>
    api
      .POST('/api/v1/auth/password/reset', { body: { token, newPassword } })
      .then(() => setOutcome({ said: t('{0} can now log in with the new password.', name) }))
      .then(reload);
  const { token } = outcome;

  return (
    <section class="card">
      <h2>{t('Logging in')}</h2>
      {lockedOut && (
        <Step
          about={t('Too many wrong passwords were tried.')}
          words={t('Unlock')}
          onClick={act(
            () => api.POST('/api/v1/admin/users/{id}/unlock', at),
            t('The account is unlocked.'),
          )}
        />
      )}
      {!issuer && (
        <Step
          about={t('For a forgotten password, hand over a link that sets a new one.')}
          words={t('Make a reset link')}
          onClick={handOver}
        />
      )}
      {token && (
        <div class="entry stack">
          <Secret
            label={t('Give this link to {0}. It works once, for 30 minutes.', name)}
            value={`${pagesUrl()}/reset-password?token=${token}`}
          />
          <Form
            submit={t('Set the password')}
            onSubmit={(text) => setPassword(token, text('newPassword'))}
          >
            <NewPassword label={t('Or let them type the new password here')} isRevealable />
          </Form>
        </div>
      )}
      {totpEnabled && (
        <Step
          about={t('For a lost phone. Check in person who is asking.')}
          words={t('Remove the second factor')}
          onClick={act(
            () => api.DELETE('/api/v1/admin/users/{id}/totp', at),
            t('The second factor is removed.'),
            t('Remove the second factor of {0}?', name),
          )}
        />
      )}
      {enabled ? (
        <Step
          about={t('For someone who has left. It ends their logins and API keys.')}
          words={t('Disable')}
          onClick={act(
            setEnabled,
            t('The account is disabled.'),
            t('Disable the account of {0}?', name),
          )}
        />
      ) : (
        <Step
          about={t('Nobody can log in to this account.')}
          words={t('Enable')}
          onClick={act(setEnabled, t('The account is enabled.'))}
        />
      )}
      <Problem failure={failure} />
      {outcome.said && <Notice tone="good">{outcome.said}</Notice>}
    </section>
  );
}

export default function AccountScreen({ id }: ScreenProps) {
  const load = useLoad(
    () => bodyOf(api.GET('/api/v1/admin/users/{id}', { params: { path: { id } } })),
    [id],
  );
  return (
    <Loaded load={load}>
      {(account) => (
        <Page title={account.name}>
          <p class="muted">
            {line(account.userName, rolesInWords(account.roles), account.issuer)}{' '}
            <AccountBadges account={account} />
          </p>
          <div class="columns">
            <Details account={account} reload={load.reload} />
            <Access account={account} reload={load.reload} />
          </div>
        </Page>
      )}
    </Loaded>
  );
}
