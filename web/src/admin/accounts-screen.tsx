import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { Link } from '../shell/router';
import { Field, Select } from '../ui/form';
import { t } from '../ui/language';
import { Loaded, useLoad, useSettled } from '../ui/load';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';
import { Pager, Table } from '../ui/table';
import { AccountBadges, ROLE_OPTIONS, rolesInWords } from './roles';

export default function AccountsScreen() {
  const [typed, setTyped] = useState({ q: '', role: '', page: 0 });
  const query = useSettled(typed);
  const load = useLoad(
    () => bodyOf(api.GET('/api/v1/admin/users', { params: { query: { ...query, size: 25 } } })),
    [query],
  );
  return (
    <Page
      title={t('Accounts')}
      actions={
        <Link class="button primary" to="/admin/accounts/new">
          {t('Add a colleague')}
        </Link>
      }
    >
      <div class="fields">
        <Field
          label={t('Name, username or address')}
          type="search"
          autofocus
          maxLength={255}
          value={typed.q}
          onInput={(event) => setTyped({ ...typed, q: event.currentTarget.value, page: 0 })}
        />
        <Select
          label={t('Role')}
          options={[['', t('Any')], ...ROLE_OPTIONS.slice(1)]}
          onChange={(event) => setTyped({ ...typed, role: event.currentTarget.value, page: 0 })}
        />
      </div>
      <Loaded load={load}>
        {(accounts) =>
          accounts.count === 0 ? (
            <Empty>{t('No account was found.')}</Empty>
          ) : (
            <div class="card">
              <Table
                label={t('Accounts')}
                rows={accounts.page}
                columns={[
                  [
                    t('Name'),
                    (account) => (
                      <>
                        <Link to={`/admin/accounts/${account.id}`}>{account.name}</Link>{' '}
                        <AccountBadges account={account} />
                      </>
                    ),
                  ],
                  [t('Username'), (account) => account.userName],
                  [t('E-mail address'), (account) => account.email],
                  [t('Role'), (account) => rolesInWords(account.roles)],
                ]}
              />
              <Pager of={accounts} onTurn={(page) => setTyped({ ...typed, page })} />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}
