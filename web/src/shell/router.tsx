import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';

const BASE = '/app';

const here = () => ({
  path: location.pathname.slice(BASE.length).replace(/\/$/, '') || '/',
  query: new URLSearchParams(location.search),
});

/** `path` is without /app. */
export const place = signal(here());

/** What would be lost by leaving the screen. */
let warning: string | undefined;
export const mayLeave = (): boolean => !warning || confirm(warning);

/** While there is a text, leaving the screen or the page asks first. */
export function useLeaveWarning(text?: string): void {
  useEffect(() => {
    warning = text;
    return () => (warning = undefined);
  }, [text]);
}

addEventListener('beforeunload', (event) => warning && event.preventDefault());
addEventListener('popstate', () => {
  if (mayLeave()) place.value = here();
  else history.pushState(null, '', BASE + place.value.path);
});

export function navigate(to: string, { replace = false } = {}): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', BASE + to);
  place.value = here();
}

interface LinkProps {
  to: string;
  class?: string;
  isCurrent?: boolean;
  children: ComponentChildren;
}

export function Link({ to, isCurrent, ...rest }: LinkProps) {
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (to === place.value.path || mayLeave()) navigate(to);
  };
  return (
    <a href={BASE + to} onClick={follow} aria-current={isCurrent ? 'page' : undefined} {...rest} />
  );
}
