import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import type { Reader } from '../lending/calls';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { Problem } from '../ui/states';
import { type Slip, Slips } from './slips';

export function ReaderLogin({
  reader: { id, name, group, username },
  onMade,
}: {
  reader: Reader;
  onMade: () => void;
}) {
  const [slips, setSlips] = useState<Slip[]>([]);
  const { isBusy, failure, run } = useAction();
  const make = async (): Promise<void> => {
    setSlips(
      (await bodyOf(api.POST('/api/v1/readers/logins', { body: { readerIds: [id] } }))).logins,
    );
    onMade();
  };
  const reset = async (): Promise<void> => {
    if (!confirm(t('Give {0} a new password? The old one stops working.', name))) return;
    setSlips([
      {
        name,
        group,
        ...(await bodyOf(
          api.POST('/api/v1/readers/{id}/login/reset', { params: { path: { id } } }),
        )),
      },
    ]);
  };
  return (
    <section class="card">
      <div class="heading">
        <h2>{t('Login')}</h2>
        <button type="button" aria-busy={isBusy} onClick={() => run(username ? reset : make)}>
          {username ? t('New password') : t('Make a login')}
        </button>
      </div>
      <p class="muted">
        {username ??
          t('With a login, a pupil can place holds and renew. No e-mail address is needed.')}
      </p>
      <Problem failure={failure} />
      <Slips slips={slips} />
    </section>
  );
}
