import { RouteTable } from '../access/route-table.js';
import { Database } from '../core/database/database.js';
import { OperatorError } from '../core/errors/operator-error.js';
import type { AppOptions } from '../create-app.js';
import { applyPreset } from '../operations/library/preset.js';
import { withServices } from './with-database.js';

export async function runPreset(options: AppOptions, name: string): Promise<void> {
  if (name !== 'library')
    throw new OperatorError(`There is no preset "${name}"; the only one is library`);
  const { changes, notes, leftOpen } = await withServices(options, (services) =>
    services.get(Database).transaction((tx) => applyPreset(tx, services.get(RouteTable).all(), {})),
  );
  console.log([...(changes.length > 0 ? changes : ['Nothing was changed']), ...notes].join('\n'));
  if (leftOpen.length > 0) {
    throw new OperatorError(
      `Your own rules still let readers use ${leftOpen.join(', ')}. Remove them with PUT /api/v1/admin/access-rules, and run this again`,
    );
  }
  console.log('Only staff can change the catalogue or list the users. Registration is as it was.');
}
