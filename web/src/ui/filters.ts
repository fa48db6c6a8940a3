import { addressOf, navigate, place } from '../shell/router';
import { useSettled } from './load';

/** A list's filters and its page. They live in the address, so that Back and a reload keep them. */
export function useFilters<Name extends string>(defaults: Record<Name, string>) {
  const { path, query } = place.value;
  const names = Object.keys(defaults) as Name[];
  const typed = Object.fromEntries(
    names.map((name) => [name, query.get(name) ?? defaults[name]]),
  ) as Record<Name, string>;
  const page = Math.max(1, parseInt(query.get('page') ?? '') || 1) - 1;

  const set = (changes: Partial<Record<Name, string>>, toPage = 0): void => {
    const next = new URLSearchParams(place.peek().query);
    const all: Record<string, string | undefined> = { ...changes, page: String(toPage + 1) };
    const usual: Record<string, string> = { ...defaults, page: '1' };
    for (const [name, value = ''] of Object.entries(all)) {
      if (value === usual[name]) next.delete(name);
      else next.set(name, value);
    }
    navigate(addressOf({ path, query: next }), { replace: true });
  };
  const key = useSettled(JSON.stringify([typed, page]));
  const [asked, askedPage] = JSON.parse(key) as [Record<Name, string>, number];
  return {
    typed,
    /** Once typing has paused. `key` changes with it and with the page. */
    asked,
    page: askedPage,
    key,
    set,
    turn: (toPage: number): void => set({}, toPage),
    /** Props for a field that sets this filter. */
    bind: (name: Name) => ({
      value: typed[name],
      onInput: (event: { currentTarget: { value: string } }) =>
        set({ [name]: event.currentTarget.value } as Record<Name, string>),
    }),
  };
}
