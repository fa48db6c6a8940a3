import { libraryName, pagesUrl } from '../api/library';
import type { Reader } from '../lending/calls';
import { useLeaveWarning } from '../shell/router';
import { line } from '../ui/format';
import { count, t } from '../ui/language';

export type Slip = Pick<Reader, 'id' | 'name' | 'group' | 'card'> & {
  username: string;
  password?: string;
};

/** Such an address would lead a pupil to their own computer. */
const LOCAL = /^https?:\/\/(localhost|127\.|\[::1\])/;

interface SlipsProps {
  slips: Slip[];
  isGrowing?: boolean;
  onPrinted: () => void;
}

/** To cut out. A printed page holds the slips alone. Only a person can say that the paper came out. */
export function Slips({ slips, isGrowing = false, onPrinted }: SlipsProps) {
  useLeaveWarning(
    isGrowing || slips.length > 0
      ? t('These passwords cannot be shown again. Leave all the same?')
      : undefined,
  );
  if (slips.length === 0) return null;
  const where = LOCAL.test(pagesUrl())
    ? t("Log in on the library's computer.")
    : t('Log in at {0}', pagesUrl());
  return (
    <section class="stack slips">
      {!isGrowing && (
        <div class="row no-print">
          <button type="button" class="primary" onClick={() => print()}>
            {count(slips.length, 'Print {0} slip', 'Print {0} slips')}
          </button>
          <button type="button" onClick={onPrinted}>
            {t('I have them on paper')}
          </button>
          <span>{t('The passwords are shown only now.')}</span>
        </div>
      )}
      <ul>
        {slips.map(({ id, name, group, card, username, password }) => (
          <li key={id}>
            <small>{libraryName()}</small>
            <strong>{line(name, group, card)}</strong>
            <dl>
              <dt>{t('Username')}</dt>
              <dd>{username}</dd>
              <dt>{t('Password')}</dt>
              <dd>{password}</dd>
            </dl>
            <small>{where}</small>
            <small>{t('Keep this secret.')}</small>
          </li>
        ))}
      </ul>
    </section>
  );
}
