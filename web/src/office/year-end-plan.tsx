import { useState } from 'preact/hooks';
import { api, bodyOf, Failure, type Schemas } from '../api/client';
import { Link, useLeaveWarning } from '../shell/router';
import { Button } from '../ui/button';
import { DownloadButton, saveList } from '../ui/download-list';
import { money } from '../ui/format';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { Notice, Problem, Warnings } from '../ui/states';
import { type Column, Table } from '../ui/table';
import { UNSAVED } from '../ui/unsaved-edits';
import { type Fate, proposeFates } from './next-classes';

type Leaver = Schemas['OutstandingLeaver'];

const OUTSTANDING: Column<Leaver>[] = [
  [t('Name'), ({ readerId, name }) => <Link to={`/office/readers/${readerId}`}>{name}</Link>],
  [t('Class'), ({ group }) => group],
  [t('On loan'), ({ loans }) => loans],
  [t('Owes'), ({ balance }) => balance !== 0 && money(balance)],
];

export const Outstanding = ({ leavers }: { leavers: Leaver[] }) =>
  leavers.length === 0 ? null : (
    <section class="stack">
      <div class="heading">
        <h2>{t('Leavers who still have books or a balance')}</h2>
        <DownloadButton save={() => saveList('leavers', OUTSTANDING, leavers)} />
      </div>
      <Table
        label={t('Leavers who still have books or a balance')}
        rows={leavers}
        columns={OUTSTANDING}
      />
    </section>
  );

interface YearEndPlanProps {
  classes: Schemas['Group'][];
  /** With no result if no answer came. */
  onEnded: (result?: Schemas['YearEndResult']) => void;
}

export function YearEndPlan({ classes, onEnded }: YearEndPlanProps) {
  const [proposed] = useState(() => proposeFates(classes.map(({ group }) => group)));
  const [fates, setFates] = useState(proposed);
  const [preview, setPreview] = useState<{ of: typeof fates; result: Schemas['YearEndResult'] }>();
  const { isBusy, failure, run } = useAction();
  useLeaveWarning(fates === proposed ? undefined : UNSAVED);
  const fateOf = (group: string): Fate => fates.get(group) ?? { to: '', leaves: false };
  const change = (group: string, changes: Partial<Fate>): void =>
    setFates(new Map(fates).set(group, { ...fateOf(group), ...changes }));
  const send = (dryRun: boolean) => {
    const moves = Object.fromEntries(
      [...fates].flatMap(([group, { to, leaves }]) => (to.trim() && !leaves ? [[group, to]] : [])),
    );
    const leaving = [...fates].flatMap(([group, { leaves }]) => (leaves ? group : []));
    return bodyOf(api.POST('/api/v1/readers/year-end', { body: { moves, leaving, dryRun } }));
  };
  const result = preview?.of === fates ? preview.result : undefined;
  const end = (): void =>
    run(() => {
      // A second press must not move everyone again.
      setPreview(undefined);
      return send(false).then(onEnded, (error: unknown) => {
        if (!Failure.from(error).isUnanswered) throw error;
        onEnded();
      });
    });
  return (
    <section class="card next-class">
      <h2>{t('Next year')}</h2>
      <p class="muted">
        {t(
          'This is a proposal from the names of the classes. Check each line. A class that is left blank stays as it is.',
        )}
      </p>
      <Table
        label={t('Classes')}
        rows={classes}
        columns={[
          [t('Class'), ({ group }) => group],
          [t('Readers'), ({ readers }) => readers],
          [
            t('Becomes'),
            ({ group }) => (
              <input
                aria-label={t('{0} becomes', group)}
                maxLength={100}
                disabled={fateOf(group).leaves}
                value={fateOf(group).leaves ? '' : fateOf(group).to}
                onInput={(event) => change(group, { to: event.currentTarget.value })}
              />
            ),
          ],
          [
            t('Leaves'),
            ({ group }) => (
              <input
                type="checkbox"
                aria-label={t('{0} leaves', group)}
                checked={fateOf(group).leaves}
                onChange={() => change(group, { leaves: !fateOf(group).leaves })}
              />
            ),
          ],
        ]}
      />
      <Problem failure={failure} />
      {result && (
        <>
          <Notice tone="info">
            <strong>{t('Nothing is saved yet')}</strong>
            {t('Moving up: {0}. Leaving: {1}.', result.moved, result.left)}
            <p>
              {t(
                'Leavers cannot borrow or log in, and lose their holds. You can undo this for 30 days. Then they are deleted, once they have no books and no balance.',
              )}
            </p>
          </Notice>
          <Warnings texts={result.warnings} />
          <Outstanding leavers={result.outstanding} />
        </>
      )}
      <div class="row">
        {result ? (
          <Button key="end" class="primary" onClick={end}>
            {t('End the year')}
          </Button>
        ) : (
          <Button
            key="preview"
            class="primary"
            aria-busy={isBusy}
            onClick={() => run(async () => setPreview({ of: fates, result: await send(true) }))}
          >
            {t('Preview')}
          </Button>
        )}
      </div>
    </section>
  );
}
