import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { library } from '../api/library';
import { Link, place } from '../shell/router';
import { Field } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { t } from '../ui/language';
import { Page } from '../ui/page';
import { Notice } from '../ui/states';
import { MailedToken } from './fields';

interface TokenPageProps {
  title: string;
  submit: string;
  done: string;
  /** What to do where the service cannot send mail. */
  withoutMail: string;
  /** Under the form that asks for a mail. */
  note?: string;
  ask: (email: string) => Promise<unknown>;
  spend: (text: TextOf) => Promise<unknown>;
  children?: ComponentChildren;
}

/** Asks for a token by mail, and takes one. Nothing is spent by opening the link, as mail scanners do. */
export function TokenPage({
  title,
  submit,
  done,
  withoutMail,
  note,
  ask,
  spend,
  children,
}: TokenPageProps) {
  const [step, setStep] = useState(place.peek().query.has('token') ? 'linked' : 'start');
  if (step === 'done') {
    return (
      <Page title={title} isNarrow>
        <Notice tone="good">
          <p>{done}</p>
          <Link to="/login">{t('Log in now')}</Link>
        </Notice>
      </Page>
    );
  }
  return (
    <Page title={title} isNarrow>
      {step === 'start' && !library.value?.sendsMail && <Notice tone="info">{withoutMail}</Notice>}
      {step === 'start' && library.value?.sendsMail && (
        <section class="card">
          <h2>{t('Get a token by mail')}</h2>
          <Form
            submit={t('Send the mail')}
            onSubmit={(text) => ask(text('email')).then(() => setStep('asked'))}
          >
            <Field
              label={t('E-mail address')}
              name="email"
              type="email"
              autocomplete="email"
              required
            />
          </Form>
          {note && <p class="muted">{note}</p>}
        </section>
      )}
      {step === 'asked' && (
        <Notice tone="info">{t('If an account has that address, a mail is on its way.')}</Notice>
      )}
      <section class="card">
        {step === 'start' && (
          <h2>
            {library.value?.sendsMail
              ? t('Or use one that you have')
              : t('If you were given a token')}
          </h2>
        )}
        <Form submit={submit} onSubmit={(text) => spend(text).then(() => setStep('done'))}>
          <MailedToken />
          {children}
        </Form>
      </section>
    </Page>
  );
}
