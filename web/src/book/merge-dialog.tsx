import { useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { BookFinder, describeBook } from '../lending/book-finder';
import type { Book } from '../lending/calls';
import type { Outcome } from '../lending/outcomes';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { Notice, Problem } from '../ui/states';
import { BOOK_LABELS } from './book-form';

interface MergeDialogProps {
  book: Book;
  onMerged: (outcome: Outcome) => void;
  onClose: () => void;
}

const labelsOf = (names: string[]): string => names.map((name) => BOOK_LABELS[name]).join(', ');

const inWords = ({
  copies,
  loans,
  holds,
  holdsCancelled,
  filled,
  dropped,
}: Schemas['MergedBooks']): string[] =>
  [
    t('Copies: {0}. Loans, past ones included: {1}. Holds: {2}.', copies, loans, holds),
    holdsCancelled > 0 &&
      t(
        'Holds that go, since their reader has the book or waits for it twice: {0}.',
        holdsCancelled,
      ),
    filled.length > 0 && t('Taken from the duplicate: {0}.', labelsOf(filled)),
    dropped.length > 0 && t('Different in the duplicate, and not kept: {0}.', labelsOf(dropped)),
  ].filter((text) => text !== false);

export function MergeDialog({ book, onMerged, onClose }: MergeDialogProps) {
  const [trial, setTrial] = useState<{ duplicate: Book; report: Schemas['MergedBooks'] }>();
  const { isBusy, failure, run } = useAction();
  const merge = ({ id: duplicateId }: Book, dryRun: boolean) =>
    bodyOf(
      api.POST('/api/v1/books/{id}/merge', {
        params: { path: { id: book.id } },
        body: { duplicateId, dryRun },
      }),
    );
  const finish = (duplicate: Book) => async (): Promise<void> => {
    onMerged({
      tone: 'good',
      headline: t('Merged'),
      details: inWords(await merge(duplicate, false)),
    });
    onClose();
  };
  return (
    <Dialog title={t('Merge a duplicate into {0}', book.title)} onClose={onClose}>
      <BookFinder
        label={t('Find the duplicate')}
        except={book.id}
        onPick={(duplicate) =>
          run(async () => setTrial({ duplicate, report: await merge(duplicate, true) }))
        }
      />
      <Problem failure={failure} />
      {trial && (
        <Notice tone="warn">
          <strong>{describeBook(trial.duplicate)}</strong>
          <p>{t('That record is deleted, and what it has moves here. This cannot be undone.')}</p>
          {inWords(trial.report).map((text) => (
            <p key={text}>{text}</p>
          ))}
          <Button class="danger" aria-busy={isBusy} onClick={() => run(finish(trial.duplicate))}>
            {t('Merge')}
          </Button>
        </Notice>
      )}
    </Dialog>
  );
}
