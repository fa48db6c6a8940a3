import { api, bodyOf, type Schemas } from '../api/client';
import { Link } from '../shell/router';
import { allPages, DownloadButton, saveList } from '../ui/download-list';
import { Field, Select } from '../ui/field';
import { useFilters } from '../ui/filters';
import { t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';
import { type Column, Pager, Table } from '../ui/table';
import { AccountBadges, ROLE_OPTIONS, rolesInWords } from './roles';

const COLUMNS: Column<Schemas['Account']>[] = [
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
];

export default function AccountsScreen() {
  const { asked, page, key, turn, bind } = useFilters({ q: '', role: '' });
  const read = (paging: { page: number; size: number }) =>
    bodyOf(api.GET('/api/v1/admin/users', { params: { query: { ...asked, ...paging } } }));
  const load = useLoad(() => read({ page, size: 25 }), [key]);
  return (
    <Page
      title={t('Accounts')}
      actions={
        <>
          <DownloadButton save={async () => saveList('accounts', COLUMNS, await allPages(read))} />
          <Link class="button primary" to="/admin/accounts/new">
            {t('Add a colleague')}
          </Link>
        </>
      }
    >
      <div class="fields">
        <Field
          label={t('Name, username or address')}
          type="search"
          autofocus
          maxLength={255}
          {...bind('q')}
        />
        <Select
          label={t('Role')}
          options={[['', t('Any')], ...ROLE_OPTIONS.slice(1)]}
          {...bind('role')}
        />
      </div>
      <Loaded load={load}>
        {(accounts) =>
          accounts.total_count === 0 ? (
            <Empty>{t('No account was found.')}</Empty>
          ) : (
            <div class="card">
              <Table label={t('Accounts')} rows={accounts.page} columns={COLUMNS} />
              <Pager of={accounts} onTurn={turn} />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}
