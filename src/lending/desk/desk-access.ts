import { applyDecorators } from '@nestjs/common';
import { Administrative, Requires, RequiresAny } from '../../access/decorators.js';
import { can, type Principal } from '../../access/principal.js';
import { fragment, type Fragment } from '../../core/database/sql.js';

/** No access rule can loosen such a route, for it tells who reads what. */
export const DeskOnly = (): MethodDecorator =>
  applyDecorators(Requires('lending:desk'), Administrative());

/** The service must keep a caller who is not at the desk to their own records. */
export const DeskOrOwn = (): MethodDecorator => RequiresAny('lending:own', 'lending:desk');

export const isAtDesk = (user?: Principal): boolean => can(user, 'lending:desk');

/** An SQL condition on a column of reader ids: those whose records the caller may see. */
export const visibleTo = (user: Principal, column: Fragment): Fragment =>
  isAtDesk(user)
    ? fragment`true`
    : fragment`${column} = (SELECT id FROM readers WHERE user_id = ${user.id})`;
