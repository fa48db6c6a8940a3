import { useEffect } from 'preact/hooks';
import { hasLoginEnded } from '../api/session';
import { NewBookForm } from '../lending/new-book-form';
import { Outcomes } from '../lending/outcomes';
import { ScanField } from '../scanner/scan-field';
import { perAccount, Unsaved } from '../scanner/scan-queue';
import { Dialog } from '../ui/dialog';
import { t } from '../ui/language';
import { Page } from '../ui/page';
import { Empty, Notice } from '../ui/states';
import { ByIsbn } from './by-isbn';
import { Desk } from './desk';
import { Finder } from './finder';
import { ReaderPanel } from './reader-panel';

const ownDesk = perAccount(() => new Desk());

function useOwnDesk(): Desk {
  const desk = ownDesk();
  useEffect(() => {
    const onActivity = (event: KeyboardEvent | MouseEvent): void => {
      // A dialog takes Escape for itself.
      if ('key' in event && event.key === 'Escape' && !event.defaultPrevented) desk.close();
      else desk.keepOpen();
    };
    addEventListener('keydown', onActivity);
    addEventListener('click', onActivity);
    return () => {
      removeEventListener('keydown', onActivity);
      removeEventListener('click', onActivity);
      if (!desk.queue.isStuck.peek() && !hasLoginEnded.peek()) desk.close();
    };
  }, [desk]);
  return desk;
}

function TypeTitle({ of }: { of: ByIsbn }) {
  const { isbn, reader, isUnknown } = of.untitled.value ?? {};
  if (!isbn || !reader) return null;
  return (
    <Dialog title={t('Type the book in')} onClose={() => (of.untitled.value = null)}>
      {!isUnknown && <Notice tone="warn">{t('{0} could not be looked up', isbn)}</Notice>}
      <NewBookForm
        isbn={isbn}
        isUnknown={isUnknown}
        submit={t('Save, and lend to {0}', reader.name)}
        onSaved={(book) => of.addAndLend(book, reader)}
      />
    </Dialog>
  );
}

function WhichIsMeant({ desk }: { desk: Desk }) {
  const question = desk.question.value;
  if (!question) return null;
  const { code, name, title, answer } = question;
  const waiting = desk.queue.steps.value.slice(1).flatMap((step) => step.code ?? []);
  return (
    <Notice tone="bad">
      <strong>{t('{0} is both a card and a book. Which did you scan?', code)}</strong>
      <div class="row">
        <button type="button" onClick={() => answer('card')}>
          {t('Card of {0}', name)}
        </button>
        <button type="button" onClick={() => answer('copy')}>
          {t('The book {0}', title)}
        </button>
      </div>
      {waiting.length > 0 && (
        <p>{t('These scans wait for your answer: {0}', waiting.join(', '))}</p>
      )}
    </Notice>
  );
}

export default function DeskScreen() {
  const desk = useOwnDesk();
  const reader = desk.reader.value;
  return (
    <Page title={t('Desk')}>
      <div class="columns">
        <div class="stack no-print">
          <div class={reader ? 'card lending' : 'card'}>
            <ScanField
              label={
                reader
                  ? t('Lending to {0}: scan a book', reader.name)
                  : t('Returning: scan a book, or a card to lend')
              }
              receiver={desk}
            />
          </div>
          <WhichIsMeant desk={desk} />
          <Unsaved queue={desk.queue} onDiscard={() => desk.close()} />
          <Outcomes of={desk} />
          <TypeTitle of={desk.byIsbn} />
          {desk.latest === 0 && <Empty>{t('What each scan does will show here.')}</Empty>}
        </div>
        <div class="stack">
          <Finder desk={desk} />
          {reader ? (
            <ReaderPanel key={reader.id} desk={desk} reader={reader} />
          ) : (
            <Empty>{t('No reader is open. Scan a card to see their loans, holds and fees.')}</Empty>
          )}
        </div>
      </div>
    </Page>
  );
}
