import { useEffect, useState } from 'preact/hooks';
import type { Schemas } from '../api/client';
import { libraryName } from '../api/library';
import { useLeaveWarning } from '../shell/router';
import { count, t } from '../ui/language';

export type Slip = Pick<Schemas['ReaderLogin'], 'name' | 'group' | 'username' | 'password'>;

/** Such an address would lead a pupil to their own computer. */
const IS_LOCAL = /^(localhost|127\.|\[::1\])/.test(location.hostname);

/** To cut out. A printed page holds the slips alone. */
export function Slips({ slips, isGrowing = false }: { slips: Slip[]; isGrowing?: boolean }) {
  const [printed, setPrinted] = useState<Slip[]>();
  const isUnsaved = isGrowing || (slips.length > 0 && printed !== slips);
  useLeaveWarning(
    isUnsaved
      ? t('The passwords have not been printed, and cannot be shown again. Leave all the same?')
      : undefined,
  );
  useEffect(() => {
    const note = (): void => setPrinted(slips);
    addEventListener('afterprint', note);
    return () => removeEventListener('afterprint', note);
  }, [slips]);
  if (slips.length === 0) return null;
  return (
    <section class="stack slips">
      {!isGrowing && (
        <div class="row no-print">
          <button type="button" class="primary" onClick={() => print()}>
            {count(slips.length, 'Print {0} slip', 'Print {0} slips')}
          </button>
          <span>{t('The passwords are shown only now.')}</span>
        </div>
      )}
      <ul>
        {slips.map(({ name, group, username, password }) => (
          <li key={username}>
            <small>{libraryName()}</small>
            <strong>{[name, group].filter(Boolean).join(' · ')}</strong>
            <dl>
              <dt>{t('Username')}</dt>
              <dd>{username}</dd>
              <dt>{t('Password')}</dt>
              <dd>{password}</dd>
            </dl>
            <small>
              {IS_LOCAL
                ? t("Log in on the library's computer.")
                : t('Log in at {0}', `${location.origin}/app`)}{' '}
              {t('Keep this secret.')}
            </small>
          </li>
        ))}
      </ul>
    </section>
  );
}
