import { useState } from 'preact/hooks';
import { api, withCaptcha } from '../api/client';
import { library } from '../api/library';
import { Link } from '../shell/router';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { language, t } from '../ui/language';
import { Page } from '../ui/page';
import { Notice } from '../ui/states';
import { NewPassword, Username } from './fields';

export default function RegisterScreen() {
  const [isDone, setDone] = useState(false);
  const submit = async (text: TextOf): Promise<void> => {
    const person = {
      name: text('name'),
      username: text('username'),
      email: text('email'),
      birthDate: text('birthDate'),
    };
    await withCaptcha((captcha) =>
      api.POST('/api/v1/auth/register', {
        body: { ...person, language, password: text('newPassword'), captcha },
      }),
    );
    setDone(true);
  };
  return (
    <Page title={t('Create an account')} isNarrow>
      {library.value?.registration === false ? (
        <Notice tone="info">
          {t('This library makes its accounts itself. Ask for one at the desk.')}
        </Notice>
      ) : isDone ? (
        <Notice tone="good">
          <p>{t('Your account is ready. To borrow with it, give your username at the desk.')}</p>
          <Link to="/login">{t('Log in now')}</Link>
        </Notice>
      ) : (
        <div class="card">
          <Form submit={t('Create account')} onSubmit={submit}>
            <Field label={t('Full name')} name="name" autocomplete="name" autofocus required />
            <Username />
            <Field
              label={t('E-mail address')}
              name="email"
              type="email"
              autocomplete="email"
              required
            />
            <Field label={t('Date of birth')} name="birthDate" type="date" required />
            <NewPassword label={t('Password')} />
          </Form>
        </div>
      )}
    </Page>
  );
}
