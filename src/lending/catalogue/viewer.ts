import type { Principal } from '../../access/principal.js';
import type { AccessRulesService } from '../../access/rules/access-rules.service.js';

/** What the access rules let a caller see of a book's stock, and of their own loans and holds. */
export interface Viewer {
  seesAvailability: boolean;
  seesCopies: boolean;
  /** Only if they may see their own. */
  userId?: string;
}

export async function viewerOf(rules: AccessRulesService, user?: Principal): Promise<Viewer> {
  const mayRead = (path: string): Promise<boolean> => rules.mayRead(`/api/v1/${path}`, user);
  return {
    seesAvailability: await mayRead('availability'),
    seesCopies: await mayRead('copies'),
    userId: user && (await mayRead('loans')) && (await mayRead('holds')) ? user.id : undefined,
  };
}
