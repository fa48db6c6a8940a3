import { useEffect, useRef, useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty, Problem } from '../ui/states';
import { Table } from '../ui/table';
import { type Slip, Slips } from './slips';

// Each login takes about a fifth of a second.
const AT_A_TIME = 5;

interface Tally {
  group: string;
  done: number;
  total: number;
  leftOut: number;
}

function Progress({ tally: { group, done, total, leftOut } }: { tally: Tally }) {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => frame.current?.scrollIntoView({ block: 'center' }), [group]);
  const words = t('{0}: {1} of {2} logins made.', group, done, total);
  return (
    <div ref={frame} class="stack">
      <progress value={done} max={total} aria-label={words} />
      <p role="status">
        {words} {leftOut > 0 && t('Left out, as they have one already: {0}.', leftOut)}
      </p>
    </div>
  );
}

export default function LoginsScreen() {
  const groups = useLoad(() => bodyOf(api.GET('/api/v1/readers/groups')), []);
  const [slips, setSlips] = useState<Slip[]>([]);
  const [progress, setProgress] = useState<Tally>();
  const { isBusy = false, failure, run } = useAction();
  // Logins that were made after the screen closed would have passwords that nobody saw.
  const isOpen = useRef(true);
  useEffect(() => () => (isOpen.current = false), []);

  const make = async (group: string): Promise<void> => {
    const ask = (body: Schemas['MakeLogins']) =>
      bodyOf(api.POST('/api/v1/readers/logins', { body }));
    const plan = await ask({ group, dryRun: true });
    const ids = plan.logins.map(({ readerId }) => readerId);
    const state = { group, done: 0, total: ids.length, leftOut: plan.leftOut.length };
    setProgress({ ...state });
    for (let at = 0; at < ids.length && isOpen.current; at += AT_A_TIME) {
      const { logins, leftOut } = await ask({ readerIds: ids.slice(at, at + AT_A_TIME) });
      setSlips((earlier) => [...earlier, ...logins]);
      state.done += logins.length;
      state.total -= leftOut.length;
      state.leftOut += leftOut.length;
      setProgress({ ...state });
    }
  };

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
                columns={[
                  [t('Class'), (row) => row.group],
                  [t('Readers'), (row) => row.readers],
                  [t('With no login'), (row) => row.withoutAccount],
                  [
                    t('Action'),
                    ({ group, withoutAccount }) =>
                      withoutAccount > 0 && (
                        <button
                          type="button"
                          class="small"
                          disabled={isBusy}
                          aria-label={t('Make logins for {0}', group)}
                          onClick={() => run(() => make(group).finally(groups.reload))}
                        >
                          {t('Make logins')}
                        </button>
                      ),
                  ],
                ]}
              />
            </div>
          )
        }
      </Loaded>
      {progress && <Progress tally={progress} />}
      <Problem failure={failure} />
      <Slips slips={slips} isGrowing={isBusy} />
    </Page>
  );
}
