import { api, withCaptcha } from '../api/client';
import { t } from '../ui/language';
import { NewPassword } from './fields';
import { TokenPage } from './token-page';

export default function ResetPasswordScreen() {
  return (
    <TokenPage
      title={t('Reset your password')}
      submit={t('Set the password')}
      done={t('Your password is set, and all your logins have ended.')}
      withoutMail={t(
        'This library sends no mail. Ask at the desk: a librarian can give a pupil a new password, and an administrator can help anyone.',
      )}
      note={t('No e-mail address? Ask at the desk for a new password.')}
      ask={(email) =>
        withCaptcha((captcha) =>
          api.POST('/api/v1/auth/password/forgot', { body: { email, captcha } }),
        )
      }
      spend={(text) =>
        api.POST('/api/v1/auth/password/reset', {
          body: { token: text('token'), newPassword: text('newPassword') },
        })
      }
    >
      <NewPassword />
    </TokenPage>
  );
}
