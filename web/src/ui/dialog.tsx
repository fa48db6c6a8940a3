import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Button } from './button';
import { t } from './language';
import { warningOf } from './unsaved-edits';

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
}

/** Open for as long as it is rendered. */
export function Dialog({ title, onClose, children }: DialogProps) {
  const frame = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = frame.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('input, select')?.focus();
    // Closing gives the focus back.
    return () => dialog?.close();
  }, []);
  const close = (event: Event): void => {
    event.preventDefault();
    const warning = warningOf(frame.current?.querySelector('form'));
    if (!warning || confirm(warning)) onClose();
  };
  return (
    <dialog
      ref={frame}
      aria-label={title}
      onCancel={close}
      onKeyDown={(event) => event.key === 'Escape' && close(event)}
    >
      <div class="stack">
        <div class="heading">
          <h2>{title}</h2>
          <Button class="quiet" onClick={close}>
            {t('Cancel')}
          </Button>
        </div>
        {children}
      </div>
    </dialog>
  );
}
