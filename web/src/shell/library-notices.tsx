import { useEffect } from 'preact/hooks';
import type { Schemas } from '../api/client';
import { library, loadLibrary } from '../api/library';
import { can, user } from '../api/session';
import { moment } from '../ui/format';
import { t } from '../ui/language';
import { Notice } from '../ui/states';
import { Link, place } from './router';

function BackupState({
  state: { backups, lastBackup, backupOverdue },
}: {
  state: Schemas['Library'];
}) {
  const { path } = place.value;
  if (!backupOverdue && !/^\/(office|admin)\b/.test(path)) return null;
  const last = !lastBackup
    ? t('There is no backup yet')
    : lastBackup.verified
      ? t('Last backup: {0}', moment(lastBackup.at))
      : t('Last backup: {0}, not proved', moment(lastBackup.at));
  const words = backups ? last : `${last} · ${t('Nightly backups are off')}`;
  const link = can('backups:manage') && path !== '/admin/backups' && (
    <Link to="/admin/backups">{t('See and download backups')}</Link>
  );
  if (!backupOverdue)
    return (
      <p class="muted backup-state">
        {words} {link && <>· {link}</>}
      </p>
    );
  return (
    <Notice tone="bad">
      <strong>{t('The library has no recent backup.')}</strong>
      <p>{words}</p>
      {can('backups:manage') ? link : <p>{t('Please tell an administrator.')}</p>}
    </Notice>
  );
}

export const SetupHint = () => (
  <Notice tone="info">
    <strong>{t('This library is not set up yet.')}</strong>
    <p>
      {t(
        'If it is yours, open the link in the window where it was started. If there is none, this command prints one:',
      )}{' '}
      <code>npx library-api setup-link</code>
    </p>
  </Notice>
);

/** Above every screen: what the library as a whole lacks. */
export function LibraryNotices() {
  const { path } = place.value;
  // A desk stays open for days. A timer would keep an idle login alive, so it asks when a screen or the window is opened.
  useEffect(() => {
    const recheck = (): void => {
      if (library.peek()?.backups !== undefined) void loadLibrary();
    };
    recheck();
    addEventListener('focus', recheck);
    return () => removeEventListener('focus', recheck);
  }, [path]);
  const state = library.value;
  return (
    <div class="library-notices no-print">
      {state?.needsSetup && ['/', '/login'].includes(path) && !user.value && <SetupHint />}
      {user.value && state?.backups !== undefined && <BackupState state={state} />}
    </div>
  );
}
