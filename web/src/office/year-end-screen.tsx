import { useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { readClasses, readReaders } from '../lending/calls';
import { Outcomes, useWorkbench } from '../lending/outcomes';
import { Button } from '../ui/button';
import { allPages } from '../ui/download-list';
import { day, dayOf, moment } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty, Notice, Problem } from '../ui/states';
import { Table } from '../ui/table';
import { Outstanding, YearEndPlan } from './year-end-plan';

async function readYear() {
  const [classes, recent, owing] = await Promise.all([
    readClasses(),
    allPages((query) => bodyOf(api.GET('/api/v1/readers/year-end', { params: { query } }))),
    allPages((page) => readReaders({ ...page, left: true, outstanding: true, byName: true })),
  ]);
  const outstanding = owing.map(({ id, formerGroup = null, openLoans, ...reader }) => ({
    ...reader,
    readerId: id,
    group: formerGroup,
    loans: openLoans,
  }));
  return { classes, recent, outstanding };
}

export default function YearEndScreen() {
  const bench = useWorkbench();
  const load = useLoad(
    async () => ({ round: bench.latest, ...(await readYear()) }),
    [bench.latest],
  );
  const [againAt, setAgainAt] = useState<number>();
  const { failure, run } = useAction();
  const ended = (result?: Schemas['YearEndResult']): void =>
    bench.tell(
      result
        ? {
            tone: 'good',
            headline: t('Moved up: {0}. Left: {1}.', result.moved, result.left),
            details: result.warnings ?? [],
          }
        : {
            tone: 'bad',
            headline: t('No answer came'),
            details: [t('Look below to see whether the year was ended, before you try again.')],
          },
    );
  const undo = (id: string) => async (): Promise<void> => {
    if (!confirm(t('Put these readers back as they were?'))) return;
    const {
      moved,
      left,
      warnings = [],
    } = await bodyOf(api.DELETE('/api/v1/readers/year-end/{id}', { params: { path: { id } } }));
    bench.tell({
      tone: warnings.length > 0 ? 'warn' : 'good',
      headline: t('Moved back: {0}. Leavers taken back: {1}.', moved, left),
      details: warnings,
    });
  };
  return (
    <Page title={t("Year's end")}>
      <Outcomes of={bench} onlyLatest />
      <Problem failure={failure} />
      <Loaded load={load}>
        {({ round, classes, recent, outstanding }) => {
          const last = recent.find(({ moved, undoneAt }) => moved > 0 && !undoneAt);
          return (
            <>
              {classes.length === 0 && (
                <Empty>
                  {t('No reader has a class. Single readers are withdrawn under Readers.')}
                </Empty>
              )}
              {last && againAt !== round && (
                <Notice tone="info">
                  <p>{t('Classes were moved up on {0}.', day(dayOf(last.at)))}</p>
                  <Button onClick={() => setAgainAt(round)}>{t('Move classes again')}</Button>
                </Notice>
              )}
              {classes.length > 0 && round === bench.latest && (!last || againAt === round) && (
                <YearEndPlan key={round} classes={classes} onEnded={ended} />
              )}
              {outstanding.length > 0 && (
                <div class="card">
                  <Outstanding leavers={outstanding} />
                </div>
              )}
              {recent.length > 0 && (
                <section class="card">
                  <h2>{t('The last 30 days')}</h2>
                  <Table
                    label={t('The last 30 days')}
                    rows={recent}
                    columns={[
                      [t('When'), ({ at }) => moment(at)],
                      [t('What'), ({ moved, left }) => t('Moved up: {0}. Left: {1}.', moved, left)],
                      [t('Final on'), ({ finalAt, undoneAt }) => !undoneAt && day(dayOf(finalAt))],
                      [
                        t('Action'),
                        ({ id, undoneAt }) =>
                          undoneAt ? (
                            <span class="badge">{t('Undone')}</span>
                          ) : (
                            <Button class="small" onClick={() => run(undo(id))}>
                              {t('Undo')}
                            </Button>
                          ),
                      ],
                    ]}
                  />
                </section>
              )}
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
