import { useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { loadSession, user } from '../api/session';
import { Form } from '../ui/form';
import { t } from '../ui/language';
import { Notice } from '../ui/states';
import { Credentials, OneTimeCode, Password } from './fields';

export function SecondFactor() {
  const [enrolment, setEnrolment] = useState<Schemas['Enrollment']>();
  const [codes, setCodes] = useState<string[]>();
  const confirm = async (otp: string): Promise<void> => {
    setCodes(
      (await bodyOf(api.POST('/api/v1/auth/totp/confirm', { body: { otp } }))).recoveryCodes,
    );
    setEnrolment(undefined);
    await loadSession();
  };

  if (codes) {
    return (
      <>
        <Notice tone="good">
          {t(
            'It is on. Keep these recovery codes safe: each works once if you lose your phone, and they are not shown again.',
          )}
        </Notice>
        <ul class="codes">
          {codes.map((code) => (
            <li key={code}>{code}</li>
          ))}
        </ul>
        <div class="row">
          <button type="button" onClick={() => setCodes(undefined)}>
            {t('I have kept them')}
          </button>
        </div>
      </>
    );
  }
  if (enrolment) {
    return (
      <Form key="confirm" submit={t('Turn on')} onSubmit={(text) => confirm(text('otp'))}>
        <p>{t('Scan this with an authenticator app, or type the key into it.')}</p>
        <img class="qr" src={enrolment.qrCode} alt={t('QR code for an authenticator app')} />
        <p>
          {t('Key:')} <code>{enrolment.secret}</code>
        </p>
        <OneTimeCode hint={t('The six digits that the app shows.')} />
      </Form>
    );
  }
  if (user.value?.totpEnabled) {
    return (
      <Form
        key="disable"
        submit={t('Turn off')}
        onSubmit={(text) =>
          api
            .POST('/api/v1/auth/totp/disable', {
              body: { password: text('password'), otp: text('otp') },
            })
            .then(loadSession)
        }
      >
        <p>{t('It is on: logging in takes a code from your app.')}</p>
        <Credentials label={t('Your password')} />
      </Form>
    );
  }
  return (
    <Form
      key="enrol"
      submit={t('Set up')}
      onSubmit={(text) =>
        bodyOf(api.POST('/api/v1/auth/totp/enroll', { body: { password: text('password') } })).then(
          setEnrolment,
        )
      }
    >
      <p>{t('With a second factor, logging in also takes a code from an app on your phone.')}</p>
      <Password label={t('Your password')} />
    </Form>
  );
}
