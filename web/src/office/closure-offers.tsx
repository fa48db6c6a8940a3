import { addDays, forwardToOpen } from '../../../src/lending/policy/days';
import type { Schemas } from '../api/client';
import { closuresOf } from '../lending/closed-days';
import { Outcomes, useWorkbench } from '../lending/outcomes';
import { Button } from '../ui/button';
import { day, today } from '../ui/format';
import { count, t } from '../ui/language';
import { useAction, useLoad } from '../ui/load';
import { Notice, Problem } from '../ui/states';
import { extendLoans, movedOutcome } from './move-due-dates';

type Policy = Schemas['LendingPolicy'];

async function offersFor(policy: Policy) {
  const closed = closuresOf(policy);
  const offers = [];
  // Only recent and coming ones, since each takes a request.
  const closures = closed.closedDates
    .filter(({ to }) => to >= addDays(today(), -30))
    .sort((a, b) => a.from.localeCompare(b.from));
  for (const { name, from, to } of closures.slice(0, 20)) {
    const request = { dueFrom: from, dueTo: to, dueDate: forwardToOpen(closed, to) };
    const { moved } = await extendLoans({ ...request, dryRun: true });
    if (moved > 0)
      offers.push({ name: name ?? t('from {0} to {1}', day(from), day(to)), request, moved });
  }
  return offers;
}

/** Offers to move the loans that fall due while the library is closed. */
export function ClosureOffers({ policy }: { policy: Policy }) {
  const bench = useWorkbench();
  const load = useLoad(() => offersFor(policy), [policy, bench.latest]);
  const { failure, run } = useAction();
  return (
    <>
      {load.value?.map(({ name, request, moved }) => (
        <Notice key={request.dueFrom + request.dueTo} tone="warn" news={policy}>
          <p>
            {t('Due while you are closed ({0}): {1}.', name, count(moved, '{0} loan', '{0} loans'))}
          </p>
          <Button
            onClick={() =>
              run(async () => bench.tell(movedOutcome(await extendLoans(request), request.dueDate)))
            }
          >
            {t('Move them to {0}', day(request.dueDate))}
          </Button>
        </Notice>
      ))}
      <Outcomes of={bench} onlyLatest />
      <Problem failure={failure ?? load.failure} />
    </>
  );
}
