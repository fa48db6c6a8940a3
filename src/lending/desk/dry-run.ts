import { BooleanField } from '../../core/http/validation/fields.js';

export class DryRun {
  @BooleanField({ optional: true, example: false, description: 'Reports, and saves nothing' })
  dryRun?: boolean | null;
}

/** The imports take it in the query, and one that was ignored there would change real records. */
export const withDryRun = <T extends DryRun>(body: T, query: DryRun): T =>
  Object.assign(body, { dryRun: Boolean(body.dryRun) || Boolean(query.dryRun) });
