import { NewPassword, Username } from '../account/fields';
import { api, bodyOf } from '../api/client';
import { library } from '../api/library';
import { setTokens } from '../api/tokens';
import { SetupHint } from '../shell/library-notices';
import { Link, navigate, place } from '../shell/router';
import { Field, Select } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { language, t } from '../ui/language';
import { Page } from '../ui/page';
import { Notice } from '../ui/states';
import { LibraryName, WhoMaySearch } from './library-fields';
import { currencies, ownCurrency, ownTimeZone, timeZones } from './regions';

export default function SetupScreen() {
  // It stays in the address, since choosing a language reloads the page. It is worthless once used.
  const token = place.peek().query.get('token');
  const setUp = async (text: TextOf): Promise<void> => {
    const body = {
      token: token ?? '',
      name: text('name'),
      timeZone: text('timeZone'),
      currency: text('currency'),
      publicCatalogue: text('publicCatalogue') === 'true',
      admin: {
        name: text('admin.name'),
        username: text('username'),
        email: text('email'),
        password: text('newPassword'),
        language,
      },
    };
    setTokens(await bodyOf(api.POST('/api/v1/setup', { body })));
    navigate('/admin/first-steps', { replace: true });
  };

  const isDone = library.value?.needsSetup === false;
  return (
    <Page title={t('Set up your library')} isNarrow>
      {isDone && (
        <Notice tone="info">
          <p>{t('This library is set up already.')}</p>
          <Link to="/login">{t('Log in now')}</Link>
        </Notice>
      )}
      {!isDone && !token && <SetupHint />}
      {!isDone && token && (
        <div class="card">
          <Form submit={t('Set up the library')} onSubmit={setUp}>
            <LibraryName stored={library.value} />
            <Select
              label={t('Time zone')}
              name="timeZone"
              options={timeZones()}
              chosen={ownTimeZone}
            />
            <Select
              label={t('Currency')}
              name="currency"
              options={currencies()}
              chosen={ownCurrency()}
            />
            <WhoMaySearch stored={library.value} />
            <h2>{t('You, the administrator')}</h2>
            <Field label={t('Full name')} name="admin.name" autocomplete="name" required />
            <Username />
            <Field
              label={t('E-mail address')}
              hint={t('Optional.')}
              name="email"
              type="email"
              autocomplete="email"
            />
            <NewPassword label={t('Password')} isRevealable />
            <p class="muted">
              {t(
                'Only staff will change the catalogue and make accounts, and a backup will be made each night.',
              )}
            </p>
          </Form>
        </div>
      )}
    </Page>
  );
}
