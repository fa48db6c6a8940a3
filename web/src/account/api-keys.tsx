import { useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { type Permission, user } from '../api/session';
import { Check, Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { moment } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Problem } from '../ui/states';
import { Table } from '../ui/table';
import { Credentials, Secret } from './fields';

type ApiKey = Schemas['ApiKey'];

/** A key cannot have access:manage. Another program's permissions show by their names. */
const PERMISSIONS: Record<Exclude<Permission, 'access:manage'>, string> = {
  'books:read': t('Search the catalogue'),
  'books:create': t('Add books'),
  'books:write:own': t('Change the books that you added'),
  'books:write:any': t('Change any book'),
  'books:import': t('Import books'),
  'books:import:bulk': t('Import large files'),
  'lending:own': t('See your loans, renew and place holds'),
  'lending:desk': t('Work at the desk'),
  'lending:policy': t('Change the policy'),
  'readers:logins': t("Make pupils' logins"),
  'users:read:any': t('See all accounts'),
  'users:write:any': t('Change any account'),
  'audit:read': t('Read the audit trail'),
  'backups:manage': t('Make backups'),
  'keys:manage': t('Manage the signing keys'),
  'tokens:introspect': t('Check tokens'),
  'metrics:read': t('Read the metrics'),
};

const wordsFor = (permission: string): string =>
  (PERMISSIONS as Record<string, string | undefined>)[permission] ?? permission;

function NewKey({ onMade }: { onMade: (key: string) => void }) {
  const offered = user.value?.permissions.filter((name) => name !== 'access:manage') ?? [];
  const make = async (text: TextOf): Promise<void> => {
    const body = {
      name: text('name'),
      permissions: offered.filter((name) => text(name)),
      // The day itself still counts.
      expiresAt: text('expiresAt') && new Date(`${text('expiresAt')}T23:59`).toISOString(),
      password: text('password'),
      otp: text('otp'),
    };
    onMade((await bodyOf(api.POST('/api/v1/auth/api-keys', { body }))).key);
  };
  return (
    <Form submit={t('Make the key')} onSubmit={make}>
      <div class="fields">
        <Field
          label={t('What it is for')}
          name="name"
          maxLength={100}
          autocomplete="off"
          required
        />
        <Field label={t('Expires on')} hint={t('Blank for never.')} name="expiresAt" type="date" />
      </div>
      <fieldset class="fields">
        <legend>{t('What it may do')}</legend>
        {offered.map((name) => (
          <Check
            key={name}
            label={wordsFor(name)}
            name={name}
            defaultChecked={name === 'books:read'}
          />
        ))}
      </fieldset>
      <div class="fields">
        <Credentials label={t('Your password, to confirm')} />
      </div>
    </Form>
  );
}

export function ApiKeys() {
  const load = useLoad(() => bodyOf(api.GET('/api/v1/auth/api-keys')), []);
  const [isAdding, setAdding] = useState(false);
  const [secret, setSecret] = useState<string>();
  const { failure, run } = useAction();
  const remove = ({ id, name }: ApiKey): void => {
    if (!confirm(t('Delete the key {0}? Whatever uses it stops working.', name))) return;
    setSecret(undefined);
    run(() =>
      api.DELETE('/api/v1/auth/api-keys/{id}', { params: { path: { id } } }).then(load.reload),
    );
  };
  const show = (key: string): void => {
    setSecret(key);
    setAdding(false);
    load.reload();
  };
  return (
    <section class="card">
      <div class="heading">
        <h2>{t('API keys')}</h2>
        <button type="button" aria-expanded={isAdding} onClick={() => setAdding(!isAdding)}>
          {isAdding ? t('Cancel') : t('New key')}
        </button>
      </div>
      <p class="muted">
        {t('A key lets a program, such as the school website, use the library in your name.')}
      </p>
      {isAdding && <NewKey onMade={show} />}
      {secret && <Secret label={t('Copy the key now. It is not shown again.')} value={secret} />}
      <Problem failure={failure} />
      <Loaded load={load}>
        {(keys) =>
          keys.length > 0 && (
            <Table
              label={t('API keys')}
              rows={keys}
              columns={[
                [t('Name'), (key) => key.name],
                [t('What it may do'), (key) => key.permissions.map(wordsFor).join('; ')],
                [
                  t('Last used'),
                  ({ lastUsedAt }) => (lastUsedAt ? moment(lastUsedAt) : t('Never')),
                ],
                [t('Expires on'), ({ expiresAt }) => (expiresAt ? moment(expiresAt) : t('Never'))],
                [
                  t('Action'),
                  (key) => (
                    <button type="button" class="small" onClick={() => remove(key)}>
                      {t('Delete')}
                    </button>
                  ),
                ],
              ]}
            />
          )
        }
      </Loaded>
    </section>
  );
}
