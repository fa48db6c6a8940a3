// Which of a reader's charges are still owed. No database is needed for this.
import type { Day } from '../policy/days.js';
import type { FeeKind } from '../records/fee.entity.js';

export interface Entry {
  id: string;
  at: Date;
  kind: FeeKind;
  /** Negative where it lessens what is owed. */
  amount: number;
  loanId: string | null;
  /** Of a reversal: the entry that it takes back. */
  reverses: string | null;
  /** Of a fine: the due date that it was counted from. */
  dueDate: Day | null;
}

/** A fine, the price of a lost copy, or a charge by the desk. */
export interface Debt extends Entry {
  /** Its amount, less what was waived or reversed. */
  net: number;
  /** What payments have not covered of that. */
  owed: number;
  waivers: Share[];
}

/** What one debt got of a waiver. */
interface Share {
  amount: number;
  /** The debts that it may have been meant for instead. */
  rivals: Debt[];
}

/** Money settles the oldest debts first. */
function settle(debts: Debt[], paid: number): void {
  // Release 1.1 also reversed what had been waived, and that credit stands.
  let money = debts.reduce((sum, { net }) => sum + Math.max(0, -net), paid);
  for (const debt of debts) {
    const covered = Math.max(0, Math.min(money, debt.net));
    debt.owed = Math.max(0, debt.net) - covered;
    money -= covered;
  }
}

function giveShare(debt: Debt, share: Share): void {
  debt.net -= share.amount;
  debt.waivers.push(share);
}

/**
 * A waiver names no debt, so it goes to the newest one of just its amount. Failing that, it goes to
 * lost copies last, since those may yet come back. Returns what no debt took.
 */
function waive(debts: Debt[], amount: number): number {
  const open = debts.filter(({ owed }) => owed > 0).reverse();
  const exact = open.filter(({ net, owed }) => amount === owed || amount === net);
  const isLost = ({ kind }: Debt): number => Number(kind === 'lost');
  const rivals = exact.length > 0 ? exact : open.sort((a, b) => isLost(a) - isLost(b));
  let rest = amount;
  for (const debt of rivals) {
    const share = exact.length > 0 ? rest : Math.min(rest, debt.owed);
    if (share > 0) giveShare(debt, { amount: share, rivals });
    rest -= share;
  }
  return rest;
}

/** How a debt's waivers can pass to the rivals that are still owed. */
function movesFrom(debt: Debt): { share: Share; to: Debt; amount: number }[] {
  const taken = new Map<Debt, number>();
  return debt.waivers.flatMap((share) => {
    let rest = share.amount;
    return share.rivals.flatMap((to) => {
      const before = taken.get(to) ?? 0;
      const amount = to === debt ? 0 : Math.min(rest, to.owed - before);
      taken.set(to, before + amount);
      rest -= amount;
      return amount > 0 ? { share, to, amount } : [];
    });
  });
}

/** What to reverse when a lost copy comes back. A waiver that fits another debt as well passes to that one. */
export const reversibleOf = (debt: Debt): number =>
  movesFrom(debt).reduce((sum, { amount }) => sum + amount, debt.net);

function reverse(debt: Debt, amount: number): void {
  debt.net -= amount;
  for (const move of movesFrom(debt)) {
    const moved = Math.min(move.amount, -debt.net);
    if (moved <= 0) return;
    move.share.amount -= moved;
    debt.net += moved;
    giveShare(move.to, { amount: moved, rivals: move.share.rivals });
  }
}

/** `entries` are all of one reader's, oldest first. */
export function debtsIn(entries: Entry[]): Debt[] {
  const debts: Debt[] = [];
  let paid = 0;
  for (const entry of entries) {
    const { kind, amount, reverses } = entry;
    const reversed = reverses && debts.find(({ id }) => id === reverses);
    if (reversed || kind === 'waiver') settle(debts, paid);
    if (reversed) reverse(reversed, -amount);
    else if (kind === 'waiver') paid += waive(debts, -amount);
    else if (['payment', 'refund', 'reversal'].includes(kind)) paid -= amount;
    else debts.push({ ...entry, net: amount, owed: amount, waivers: [] });
  }
  settle(debts, paid);
  return debts;
}

/** Whether what settled a debt may have been meant for another of the reader's `debts`, which is still owed. */
export const isSettledInDoubt = (debt: Debt, debts: Debt[]): boolean =>
  debts.some(({ owed, amount }) => owed > 0 && (owed < amount || amount === debt.amount));
