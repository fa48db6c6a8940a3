import { useState } from 'preact/hooks';
import type { Reader } from '../lending/calls';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { Problem, Warnings } from '../ui/states';
import { type Handout, makeLogins, resetLogins } from './login-calls';
import { Slips } from './slips';

export function ReaderLogin({ reader, onMade }: { reader: Reader; onMade: () => void }) {
  const [handout, setHandout] = useState<Handout>();
  const { isBusy, failure, run } = useAction();
  const { name, username } = reader;
  const act = (): void => {
    if (!username) run(() => makeLogins([reader]).then(setHandout).finally(onMade));
    else if (confirm(t('Give {0} a new password? The old one stops working.', name)))
      run(() => resetLogins([reader]).then(setHandout));
  };
  return (
    <section class="card">
      <div class="heading">
        <h2>{t('Login')}</h2>
        <button type="button" aria-busy={isBusy} onClick={act}>
          {username ? t('New password') : t('Make a login')}
        </button>
      </div>
      <p class="muted">
        {username ??
          t('With a login, a pupil can place holds and renew. No e-mail address is needed.')}
      </p>
      <Problem failure={failure} />
      <Warnings texts={handout?.warnings} />
      <Slips slips={handout?.slips ?? []} onPrinted={() => setHandout(undefined)} />
    </section>
  );
}
