import { useEffect, useRef, useState } from 'preact/hooks';
import type { Schemas } from '../api/client';
import { readClasses, type Reader, readReaders } from '../lending/calls';
import { allPages, DownloadButton, saveList } from '../ui/download-list';
import { inOrder } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty, Notice, Problem, Warnings } from '../ui/states';
import { type Column, Table } from '../ui/table';
import { ChoosePupils } from './choose-pupils';
import { type Handout, makeLogins, resetLogins } from './login-calls';
import { type Slip, Slips } from './slips';

// Each login takes about a quarter of a second.
const AT_A_TIME = 5;

interface Tally {
  group: string;
  done: number;
  total: number;
}

const COLUMNS: Column<Schemas['Group']>[] = [
  [t('Class'), (row) => row.group],
  [t('Readers'), (row) => row.readers],
  [t('With no login'), (row) => row.withoutAccount],
];

async function readersOf(group: string): Promise<Reader[]> {
  const readers = await allPages((page) => readReaders({ group, ...page }));
  return readers.sort((a, b) => inOrder.compare(a.name, b.name));
}

function Progress({ tally: { group, done, total } }: { tally: Tally }) {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => frame.current?.scrollIntoView({ block: 'center' }), [group]);
  const words = t('{0}: {1} of {2} done.', group, done, total);
  return (
    <div ref={frame} class="stack">
      <progress value={done} max={total} aria-label={words} />
      <p role="status">{words}</p>
    </div>
  );
}

export default function LoginsScreen() {
  const groups = useLoad(readClasses, []);
  const [slips, setSlips] = useState<Slip[]>([]);
  const [warnings, setWarnings] = useState<string[]>([]);
  const [tally, setTally] = useState<Tally>();
  const [choice, setChoice] = useState<{ group: string; readers: Reader[] }>();
  const { isBusy = false, failure, run } = useAction();
  // Passwords that were made after the screen closed would be seen by nobody.
  const isOpen = useRef(true);
  useEffect(() => () => (isOpen.current = false), []);

  const workThrough = async (
    group: string,
    readers: Reader[],
    work: (batch: Reader[]) => Promise<Handout>,
  ): Promise<void> => {
    setChoice(undefined);
    setTally({ group, done: 0, total: readers.length });
    for (let at = 0; at < readers.length && isOpen.current; at += AT_A_TIME) {
      const batch = readers.slice(at, at + AT_A_TIME);
      const handout = await work(batch);
      // A reader's earlier slip is void.
      setSlips((earlier) => [
        ...earlier.filter((old) => !handout.slips.some(({ id }) => id === old.id)),
        ...handout.slips,
      ]);
      setWarnings((earlier) => [...earlier, ...handout.warnings]);
      setTally({ group, done: at + batch.length, total: readers.length });
    }
  };
  const make = async (group: string): Promise<void> => {
    const readers = await readersOf(group);
    // Also those whose logins were made by a request that got no answer.
    const others = readers.filter(
      ({ id, userId }) => userId && !slips.some((slip) => slip.id === id),
    );
    setWarnings(
      others.length > 0
        ? [
            t(
              'These have a login already, and get no slip: {0}',
              others.map(({ name }) => name).join('; '),
            ),
          ]
        : [],
    );
    await workThrough(
      group,
      readers.filter(({ userId }) => !userId),
      makeLogins,
    );
  };
  const offerReset = async (group: string): Promise<void> => {
    setWarnings([]);
    setChoice({ group, readers: (await readersOf(group)).filter(({ userId }) => userId) });
  };

  const actionsFor = ({ group, readers, withoutAccount }: Schemas['Group']) => (
    <div class="row">
      {withoutAccount > 0 && (
        <button
          type="button"
          class="small"
          disabled={isBusy}
          aria-label={t('Make logins for {0}', group)}
          onClick={() => run(() => make(group).finally(groups.reload))}
        >
          {t('Make logins')}
        </button>
      )}
      {withoutAccount < readers && (
        <button
          type="button"
          class="small"
          disabled={isBusy}
          aria-label={t('New passwords for {0}', group)}
          onClick={() => run(() => offerReset(group))}
        >
          {t('New passwords')}
        </button>
      )}
    </div>
  );

  return (
    <Page title={t("Pupils' logins")}>
      <p>{t('With a login, a pupil can place holds and renew. No e-mail address is needed.')}</p>
      <Loaded load={groups}>
        {(rows) =>
          rows.length === 0 ? (
            <Empty>
              {t(
                "No reader has a class yet. One person's login is made on their own page, under Readers.",
              )}
            </Empty>
          ) : (
            <div class="card">
              <Table
                label={t('Classes')}
                rows={rows}
                columns={[...COLUMNS, [t('Action'), actionsFor]]}
              />
              <div class="row">
                <DownloadButton save={() => saveList('classes', COLUMNS, rows)} />
              </div>
            </div>
          )
        }
      </Loaded>
      {choice && (
        <ChoosePupils
          key={choice.group}
          {...choice}
          onChosen={(chosen) => run(() => workThrough(choice.group, chosen, resetLogins))}
        />
      )}
      {tally && <Progress tally={tally} />}
      <Problem failure={failure} />
      {failure && tally && (
        <Notice tone="warn">
          {t(
            'Try again. Whoever then has a login but no slip can be given one with New passwords.',
          )}
        </Notice>
      )}
      <Warnings texts={warnings} />
      <Slips slips={slips} isGrowing={isBusy} onPrinted={() => setSlips([])} />
    </Page>
  );
}
