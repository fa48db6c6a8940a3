import { NewPassword, Username } from '../account/fields';
import { api, bodyOf } from '../api/client';
import { can } from '../api/session';
import { navigate } from '../shell/router';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { t } from '../ui/language';
import { Page } from '../ui/page';
import { RoleChoice, withRole } from './roles';

export default function NewAccountScreen() {
  const create = async (text: TextOf): Promise<void> => {
    const body = {
      name: text('name'),
      username: text('username'),
      email: text('email'),
      password: text('newPassword'),
      roles: withRole(text('role') || 'ROLE_USER'),
    };
    navigate(`/admin/accounts/${(await bodyOf(api.POST('/api/v1/admin/users', { body }))).id}`, {
      replace: true,
    });
  };
  return (
    <Page title={t('Add a colleague')} isNarrow>
      <div class="card">
        <Form submit={t('Create account')} onSubmit={create}>
          <Field label={t('Full name')} name="name" autocomplete="off" autofocus required />
          <Username autocomplete="off" />
          <Field
            label={t('E-mail address')}
            hint={t('Optional.')}
            name="email"
            type="email"
            autocomplete="off"
          />
          {can('access:manage') && <RoleChoice chosen="ROLE_LIBRARIAN" />}
          <NewPassword label={t('Password')} isRevealable />
          <p class="muted">
            {t('Let your colleague type the password, or change it at the first login.')}
          </p>
        </Form>
      </div>
    </Page>
  );
}
