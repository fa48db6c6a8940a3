import { api, bodyOf, type Schemas } from '../api/client';
import { Link } from '../shell/router';
import { t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Notice } from '../ui/states';

const STEPS: Record<keyof Schemas['FirstSteps'], [title: string, to: string, about: string]> = {
  calendar: [
    t('Set the calendar and the rules'),
    '/office/policy',
    t('Closed days, holidays, how long a loan lasts, and any fines.'),
  ],
  stock: [
    t('Bring in the books'),
    '/office/import',
    t('Import a stock list, or add each book by its ISBN under Add a book.'),
  ],
  readers: [
    t('Bring in the readers'),
    '/office/import?kind=readers',
    t('Import the class lists, or add each person under Readers.'),
  ],
  labels: [
    t('Print labels and cards'),
    '/office/printing',
    t('Cards print here, a class at a time, and labels from Stock.'),
  ],
  colleague: [
    t('Add a colleague'),
    '/admin/accounts/new',
    t('A second administrator can let you back in if you forget your password.'),
  ],
};

export default function FirstStepsScreen() {
  const load = useLoad(() => bodyOf(api.GET('/api/v1/library/first-steps')), []);
  return (
    <Page title={t('First steps')}>
      <Loaded load={load}>
        {(done) => (
          <>
            <ol class="card steps">
              {(Object.keys(STEPS) as (keyof typeof STEPS)[]).map((name) => {
                const [title, to, about] = STEPS[name];
                return (
                  <li key={name}>
                    <span class={done[name] ? 'badge good' : 'badge'}>
                      {done[name] ? `✓ ${t('Done')}` : t('To do')}
                    </span>
                    <div>
                      <Link to={to}>{title}</Link>
                      <p class="muted">{about}</p>
                    </div>
                  </li>
                );
              })}
            </ol>
            {done.stock && done.readers && (
              <Notice tone="good">
                <p>{t('You are ready to lend.')}</p>
                <Link to="/desk">{t('Open the desk')}</Link>
              </Notice>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
