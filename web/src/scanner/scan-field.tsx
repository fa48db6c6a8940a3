import { useEffect, useRef, useState } from 'preact/hooks';
import { Button } from '../ui/button';
import { t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { type Receiver, useReceiver } from './route-scans';

/** Its reader is large, and is fetched only now. */
function LoadedCamera({ receiver }: { receiver: Receiver }) {
  const load = useLoad(() => import('./camera'), []);
  const latest = useRef(receiver);
  latest.current = receiver;
  return (
    <Loaded load={load}>
      {({ Camera }) => (
        <Camera pairsIsbns={receiver.pairsIsbns} onCode={(code) => latest.current.scan({ code })} />
      )}
    </Loaded>
  );
}

/** While it shows, every scan goes to its `receiver`. Tab can leave the empty field, but typing or a click brings the focus back. */
export function ScanField({ label, receiver }: { label: string; receiver: Receiver }) {
  const field = useRef<HTMLInputElement>(null);
  const [hasCamera, setCamera] = useState(false);
  useReceiver(receiver);
  useEffect(() => {
    const reclaim = (event: KeyboardEvent | MouseEvent): void => {
      const isText =
        !('key' in event) || (/^\S$/.test(event.key) && !event.ctrlKey && !event.metaKey);
      // With the camera on, the focus would bring up a phone's keyboard.
      const isForCamera =
        !('key' in event) && field.current?.form?.querySelector('[aria-expanded=true]');
      if (
        isText &&
        !isForCamera &&
        !document.activeElement?.matches('input:not([type=checkbox]), select, textarea')
      )
        field.current?.focus({ preventScroll: true });
    };
    addEventListener('keydown', reclaim);
    addEventListener('click', reclaim);
    return () => {
      removeEventListener('keydown', reclaim);
      removeEventListener('click', reclaim);
    };
  }, []);
  // A phone's keyboard may submit with no key press.
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    if (!field.current) return;
    const code = field.current.value.trim();
    field.current.value = '';
    if (code) receiver.scan({ code });
  };
  return (
    <form class="field scan" onSubmit={submit}>
      <label for="scan">{label}</label>
      <input
        id="scan"
        ref={field}
        autofocus
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        maxLength={64}
      />
      <Button class="quiet small" aria-expanded={hasCamera} onClick={() => setCamera(!hasCamera)}>
        {hasCamera ? t('Close the camera') : t('Use the camera')}
      </Button>
      {hasCamera && <LoadedCamera receiver={receiver} />}
    </form>
  );
}
