import { useEffect, useState } from 'preact/hooks';
import { Failure } from '../api/client';
import { library } from '../api/library';
import { can, hasLoginEnded, logIn, user } from '../api/session';
import { Link, navigate, place } from '../shell/router';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { t } from '../ui/language';
import { Page } from '../ui/page';
import { OneTimeCode, Password } from './fields';

export default function LoginScreen() {
  const [needsCode, setNeedsCode] = useState(false);
  useEffect(() => {
    const next = place.peek().query.get('next');
    if (user.value)
      navigate(next?.startsWith('/') ? next : can('lending:desk') ? '/desk' : '/', {
        replace: true,
      });
  }, []);
  useEffect(() => document.querySelector<HTMLElement>('[name=otp]')?.focus(), [needsCode]);
  const submit = (text: TextOf) =>
    logIn({ username: text('username'), password: text('password'), otp: text('otp') }).catch(
      (error: unknown) => {
        if (!(error instanceof Failure) || error.code !== '0306') throw error;
        setNeedsCode(true);
      },
    );
  return (
    <Page title={t('Log in')} isNarrow>
      <div class="card">
        <Form submit={t('Log in')} onSubmit={submit}>
          <Field
            label={t('Username or e-mail address')}
            name="username"
            autocomplete="username"
            autocapitalize="off"
            // A scanner may still be in use.
            autofocus={!hasLoginEnded.value}
            required
          />
          <Password />
          {needsCode && (
            <OneTimeCode hint={t('From your authenticator app, or a recovery code.')} />
          )}
        </Form>
      </div>
      <div class="heading">
        {library.value?.registration !== false && (
          <Link to="/register">{t('Create an account')}</Link>
        )}
        <Link to="/reset-password">{t('Forgot your password?')}</Link>
      </div>
    </Page>
  );
}
