import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Failure } from '../api/client';
import { t } from './language';

export const Loading = () => (
  <p class="loading" role="status">
    {t('Loading…')}
  </p>
);

export const Empty = ({ children }: { children: ComponentChildren }) => (
  <p class="empty">{children}</p>
);

export type Tone = 'good' | 'warn' | 'bad' | 'info';

/** For what appears in answer to a click, which may be far from it. It scrolls again when `news` changes. */
export function useInView<Frame extends HTMLElement = HTMLDivElement>(news: unknown) {
  const frame = useRef<Frame>(null);
  useEffect(() => {
    if (news) frame.current?.scrollIntoView({ block: 'nearest' });
  }, [news]);
  return frame;
}

export function Notice({
  tone,
  news,
  children,
}: {
  tone: Tone;
  news?: unknown;
  children: ComponentChildren;
}) {
  return (
    <div ref={useInView(news)} class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function Problem({ failure, retry }: { failure?: Failure; retry?: () => void }) {
  if (!failure) return null;
  return (
    <Notice tone="bad" news={failure}>
      {failure.errors.map(({ message }) => (
        <p key={message}>{message}</p>
      ))}
      {retry && (
        <button type="button" onClick={retry}>
          {t('Try again')}
        </button>
      )}
    </Notice>
  );
}

export const Warnings = ({ texts = [] }: { texts?: string[] }) => (
  <>
    {texts.map((text) => (
      <Notice key={text} tone="warn">
        {text}
      </Notice>
    ))}
  </>
);
