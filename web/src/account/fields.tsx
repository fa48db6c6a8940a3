import { useEffect, useState } from 'preact/hooks';
import { user } from '../api/session';
import { navigate, place } from '../shell/router';
import { Check, Field } from '../ui/field';
import { t } from '../ui/language';

export const Password = ({ label = t('Password') }: { label?: string }) => (
  <Field label={label} name="password" type="password" autocomplete="current-password" required />
);

/** Where a typing error would lock someone out, the password `isRevealable`. */
export function NewPassword({ label = t('New password'), isRevealable = false }) {
  const [isShown, setShown] = useState(false);
  return (
    <>
      <Field
        label={label}
        hint={t('At least 8 characters. Several unrelated words make a good one.')}
        name="newPassword"
        {...(isShown ? { type: 'text' } : { type: 'password' })}
        autocomplete="new-password"
        autocapitalize="off"
        spellcheck={false}
        minLength={8}
        required
      />
      {isRevealable && <Check label={t('Show what I typed')} onChange={() => setShown(!isShown)} />}
    </>
  );
}

export const OneTimeCode = ({ hint }: { hint: string }) => (
  <Field label={t('One-time code')} hint={hint} name="otp" autocomplete="one-time-code" required />
);

/** Filled from a mail's link. The token then leaves the address, and so the browser's history. */
export function MailedToken() {
  const [token] = useState(() => place.peek().query.get('token') ?? '');
  useEffect(() => navigate(place.peek().path, { replace: true }), []);
  return (
    <Field
      label={t('Token')}
      hint={t('From the mail, or from the library.')}
      name="token"
      defaultValue={token}
      autocomplete="off"
      required
    />
  );
}

/** Asked again before a sensitive step. */
export const Credentials = ({ label }: { label: string }) => (
  <>
    <Password label={label} />
    {user.value?.totpEnabled && <OneTimeCode hint={t('From your app, or a recovery code.')} />}
  </>
);

export const Username = ({ autocomplete = 'username' }: { autocomplete?: string }) => (
  <Field
    label={t('Username')}
    hint={t('Letters, digits, and . _ or -')}
    name="username"
    autocomplete={autocomplete}
    autocapitalize="off"
    minLength={3}
    required
  />
);

/** Shown once, and selected at a click, since plain HTTP has no clipboard. */
export const Secret = ({ label, value }: { label: string; value: string }) => (
  <Field
    label={label}
    class="codes"
    value={value}
    readOnly
    onFocus={(event) => event.currentTarget.select()}
  />
);
