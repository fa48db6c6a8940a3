import { api } from '../api/client';
import { t } from '../ui/language';
import { TokenPage } from './token-page';

export default function VerifyEmailScreen() {
  return (
    <TokenPage
      title={t('Verify your address')}
      submit={t('Verify')}
      done={t('Your address is verified.')}
      withoutMail={t('This library sends no mail, so an address cannot be verified.')}
      ask={(email) => api.POST('/api/v1/auth/email/resend', { body: { email } })}
      spend={(text) => api.POST('/api/v1/auth/email/verify', { body: { token: text('token') } })}
    />
  );
}
