import { useEffect, useRef } from 'preact/hooks';
import { type Receiver, useReceiver } from './route-scans';

/** While it shows, every scan goes to its `receiver`. Tab can leave the empty field, but typing or a click brings the focus back. */
export function ScanField({ label, receiver }: { label: string; receiver: Receiver }) {
  const field = useRef<HTMLInputElement>(null);
  useReceiver(receiver);
  useEffect(() => {
    const reclaim = (event: KeyboardEvent | MouseEvent): void => {
      const isText =
        !('key' in event) || (/^\S$/.test(event.key) && !event.ctrlKey && !event.metaKey);
      if (
        isText &&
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
    </form>
  );
}
