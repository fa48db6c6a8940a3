import { useEffect } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { Button } from '../ui/button';
import { t } from '../ui/language';
import { useAction, useLoad } from '../ui/load';
import { Problem } from '../ui/states';

const POLL_MS = 3000;

export function Filling() {
  const load = useLoad(() => bodyOf(api.GET('/api/v1/books/fill')), []);
  const { failure, run } = useAction();
  const progress = load.value;
  useEffect(() => {
    const timer = progress?.waiting ? setTimeout(load.reload, POLL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [progress]);
  const start = (): void =>
    run(() => api.POST('/api/v1/books/fill', { body: {} }).then(load.reload));
  const stop = (): void => run(() => api.DELETE('/api/v1/books/fill').then(load.reload));
  const counts: [number | undefined, string][] = [
    [progress?.waiting, t('Still to ask about')],
    [progress?.filled, t('Filled in')],
    [progress?.nothingFound, t('Nothing more was found')],
    [progress?.otherBook, t('Left alone, since the ISBN is that of another title')],
    [progress?.failed, t('A source did not answer')],
  ];
  return (
    <section class="card">
      <h2>{t('Covers and descriptions')}</h2>
      <p>
        {t(
          'For books with an ISBN, the library can fetch what is missing. It takes a few seconds for each, goes on when you leave this page, and changes nothing that was typed.',
        )}
      </p>
      <div role="status">
        {counts.map(
          ([books, label]) =>
            Boolean(books) && (
              <p key={label}>
                {label}: <strong>{books}</strong>
              </p>
            ),
        )}
      </div>
      <div class="row">
        <Button onClick={start}>{t('Fetch what is missing')}</Button>
        {Boolean(progress?.waiting) && <Button onClick={stop}>{t('Stop')}</Button>}
      </div>
      <Problem failure={failure ?? load.failure} />
    </section>
  );
}
