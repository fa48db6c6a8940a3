import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

const BASE = '/app';

const here = () => ({
  path: location.pathname.slice(BASE.length).replace(/\/$/, '') || '/',
  query: new URLSearchParams(location.search),
});

/** `path` is without /app. */
export const place = signal(here());

/** Each says what would be lost by leaving the screen, if anything would. */
const warnings = new Set<() => string | undefined>();
const warningNow = (): string | undefined => [...warnings].map((warn) => warn()).find(Boolean);

export function mayLeave(): boolean {
  const warning = warningNow();
  return !warning || confirm(warning);
}

/** While there is a text, leaving the screen or the page asks first. */
export function useLeaveWarning(text?: string | (() => string | undefined)): void {
  const latest = useRef(text);
  latest.current = text;
  useEffect(() => {
    const warn = () => (typeof latest.current === 'function' ? latest.current() : latest.current);
    warnings.add(warn);
    return () => void warnings.delete(warn);
  }, []);
}

export const addressOf = ({ path, query }: ReturnType<typeof here>): string =>
  query.toString() ? `${path}?${query}` : path;

addEventListener('beforeunload', (event) => warningNow() && event.preventDefault());
addEventListener('popstate', () => {
  if (mayLeave()) place.value = here();
  else history.pushState(null, '', BASE + addressOf(place.value));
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
