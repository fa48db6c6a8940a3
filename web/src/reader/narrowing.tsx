import type { Schemas } from '../api/client';
import { addressOf, Link, place } from '../shell/router';
import { locale, t } from '../ui/language';

type Facet = Exclude<keyof Schemas['Facets'], 'available'>;

const FACETS: [Facet, string][] = [
  ['author', t('Author')],
  ['series', t('Series')],
  ['language', t('Language')],
  ['location', t('Location')],
];

/** "eng" is English. What is no code stays as it was typed. */
export function languageName(code: string): string {
  return (
    (/^[a-z]{2,3}(-[a-z]{2})?$/i.test(code) &&
      new Intl.DisplayNames(locale, { type: 'language', fallback: 'none' }).of(code)) ||
    code
  );
}

const shown = (name: string, value: string): string =>
  name === 'language' ? languageName(value) : value;

/** The present search, with one filter set or taken away. */
function withFilter(name: string, value?: string): string {
  const query = new URLSearchParams(place.value.query);
  query.delete('page');
  if (value) query.set(name, value);
  else query.delete(name);
  return addressOf({ path: '/', query });
}

/** The filters that are on, each a link that takes it away. */
export function Chosen({ filters }: { filters: [name: string, value?: string][] }) {
  const on = filters.flatMap(([name, value]) => (value ? { name, value } : []));
  if (on.length === 0) return null;
  return (
    <p class="chips">
      {on.map(({ name, value }) => (
        <Link key={name} to={withFilter(name)} class="chip is-on">
          <span class="unseen">{t('Remove')} </span>
          {shown(name, value)} <span aria-hidden="true">×</span>
        </Link>
      ))}
    </p>
  );
}

export function FacetLinks({
  name,
  of: { facets, capped },
}: {
  name: Facet;
  of: Schemas['CataloguePage'];
}) {
  const chosen = place.value.query.get(name)?.toLowerCase();
  const others = facets[name].filter(({ value }) => value.toLowerCase() !== chosen);
  if (others.length === 0) return null;
  return (
    <p class="chips">
      {others.map(({ value, count }) => (
        <Link key={value} to={withFilter(name, value)} class="chip">
          {shown(name, value)}{' '}
          {/* It would replace the chosen one, and so find other books than these. */}
          {!chosen && (
            <small>
              {count}
              {capped && '+'}
            </small>
          )}
        </Link>
      ))}
    </p>
  );
}

export function MoreFacets({ of }: { of: Schemas['CataloguePage'] }) {
  // A value that every book has narrows nothing.
  const useful = FACETS.filter(([name]) =>
    of.facets[name].some(({ count }) => count < of.total_count),
  );
  if (useful.length === 0) return null;
  return (
    <details class="facets">
      <summary>{t('More ways to narrow it down')}</summary>
      {useful.map(([name, label]) => (
        <div key={name} role="group" aria-label={label}>
          <strong>{label}</strong>
          <FacetLinks name={name} of={of} />
        </div>
      ))}
    </details>
  );
}
