import type { Schemas } from '../api/client';
import type { Copy } from '../lending/calls';
import { t } from '../ui/language';

export type StaffState = NonNullable<Schemas['ChangeCopy']['state']>;

export const STAFF_STATES: Record<StaffState, string> = {
  available: t('Available'),
  notForLoan: t('Not for loan'),
  repair: t('In repair'),
  missing: t('Missing'),
  withdrawn: t('Withdrawn'),
};

export const STATES: Record<Copy['state'], string> = {
  ...STAFF_STATES,
  onLoan: t('On loan'),
  onHoldShelf: t('On the hold shelf'),
  lost: t('Lost'),
};
