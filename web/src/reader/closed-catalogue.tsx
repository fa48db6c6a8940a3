import { library } from '../api/library';
import { addressOf, Link, place } from '../shell/router';
import { t } from '../ui/language';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';

export function ClosedCatalogue() {
  const here = addressOf(place.value);
  const login = here === '/' ? '/login' : `/login?next=${encodeURIComponent(here)}`;
  return (
    <Page title={t('Catalogue')}>
      <Empty>
        {library.value?.registration === false ? (
          <Link to={login}>{t('Log in to search the catalogue')}</Link>
        ) : (
          <>
            <Link to={login}>{t('Log in')}</Link> {t('to search the catalogue, or')}{' '}
            <Link to="/register">{t('create an account')}</Link>.
          </>
        )}
      </Empty>
    </Page>
  );
}
