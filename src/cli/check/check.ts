import { Clock } from '../../core/clock.js';
import { OperatorError } from '../../core/errors/operator-error.js';
import { pendingSteps } from '../../core/features/migrate.js';
import { timeZoneProblems } from '../../lending/policy/policy-rules.js';
import { type Moment, PolicyService } from '../../lending/policy/policy.service.js';
import { type CommandOptions, withDatabase } from '../with-database.js';
import type { Finding } from './finding.js';
import { moneyFindings } from './money.js';
import { readerFindings } from './readers.js';

function zoneFinding({ policy }: Moment): Finding {
  const { timeZone } = new Intl.DateTimeFormat('en', {
    timeZone: policy.timeZone,
  }).resolvedOptions();
  return {
    heading:
      "The policy's time zone is an abbreviation with several meanings. Give it as Area/City.",
    cases: timeZoneProblems(policy).map(() => `${policy.timeZone} is read as ${timeZone}`),
  };
}

/** Lists what faults of release 1.1 may have left in the data, and mends nothing: only the library can tell. */
export async function checkData(options: CommandOptions): Promise<void> {
  const findings = await withDatabase(options, async ({ database, features }) => {
    const { manager } = database;
    // Other commands migrate, but whoever only wants a look may not have made a backup yet.
    if ((await pendingSteps(manager, features)).length > 0)
      throw new OperatorError(
        'The database is of an earlier release; back it up, and run library-api migrate first',
      );
    const moment = await new PolicyService(database, new Clock()).moment();
    return [
      ...(await moneyFindings(manager, moment)),
      ...(await readerFindings(manager)),
      zoneFinding(moment),
    ];
  });
  const parts = findings
    .filter(({ cases }) => cases.length > 0)
    .map(({ heading, cases }) => [heading, ...cases.map((text) => `  ${text}`)].join('\n'));
  console.log(parts.join('\n\n') || 'Found nothing to look into');
}
