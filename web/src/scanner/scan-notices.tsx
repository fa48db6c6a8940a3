import { useEffect } from 'preact/hooks';
import { hasLoginEnded } from '../api/session';
import { lookUpScan } from '../lending/calls';
import { Link, place } from '../shell/router';
import { t } from '../ui/language';
import { useLoad } from '../ui/load';
import { sound } from '../ui/sound';
import { Notice } from '../ui/states';
import type { Scan } from './keystrokes';
import { lastReceiver, strayScan } from './route-scans';

function Stray({ scan }: { scan: Scan }) {
  const { reader, book } = useLoad(() => lookUpScan(scan), [scan]).value ?? {};
  useEffect(() => sound('bad'), [scan]);
  return (
    <Notice tone="bad" news={scan}>
      <strong>{t('{0} was scanned, and nothing was done with it.', scan.code)}</strong>
      <div class="row">
        {reader && <Link to={`/office/readers/${reader.id}`}>{reader.name}</Link>}
        {book && <Link to={`/office/books/${book.id}`}>{book.title}</Link>}
        <Link to="/desk">{t('Lend and return at the desk')}</Link>
      </div>
    </Notice>
  );
}

/** Above every screen: scans that have not been dealt with. */
export function ScanNotices() {
  const { path } = place.value;
  useEffect(() => void (strayScan.value = undefined), [path]);
  const kept = hasLoginEnded.value && lastReceiver.value?.queue;
  return (
    <div class="library-notices no-print">
      {kept && (
        <Notice tone="bad">
          <strong>
            {t(
              'The login has ended. Scans are kept, and can be sent once you have logged in again.',
            )}
          </strong>
          <p>{kept.codes.join(', ')}</p>
        </Notice>
      )}
      {strayScan.value && <Stray scan={strayScan.value} />}
    </div>
  );
}
