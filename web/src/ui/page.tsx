import type { ComponentChildren } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { libraryName } from '../api/library';

interface PageProps {
  title: string;
  /** Buttons beside the heading. */
  actions?: ComponentChildren;
  isNarrow?: boolean;
  children: ComponentChildren;
}

/** A screen's frame. It gives the focus to the screen's `autofocus` field, or else to its heading. */
export function Page({ title, actions, isNarrow, children }: PageProps) {
  const frame = useRef<HTMLDivElement>(null);
  const name = libraryName();
  useEffect(() => {
    document.title = `${title} · ${name}`;
  }, [title, name]);
  // At once, since a scanner does not wait for the screen to be painted.
  useLayoutEffect(() => {
    const find = (selector: string) => frame.current?.querySelector<HTMLElement>(selector);
    (find('[autofocus]') ?? find('h1'))?.focus();
  }, []);
  return (
    <div ref={frame} class={isNarrow ? 'page narrow' : 'page'}>
      <div class="heading">
        <h1 tabIndex={-1}>{title}</h1>
        {actions && <div class="row no-print">{actions}</div>}
      </div>
      {children}
    </div>
  );
}
