/** A reader's money. Unlike the service, it keeps each debt up to date, and replays no entries. */
export class Account {
  debts = [];
  /** Paid, and not had back. */
  paid = 0;
  /** How many payments and waivers there have been. */
  settlements = 0;

  get balance() {
    return this.debts.reduce((sum, { net }) => sum + net, 0) - this.paid;
  }

  owedOn(debt) {
    const upTo = this.debts.slice(0, this.debts.indexOf(debt) + 1);
    const uncovered = upTo.reduce((sum, { net }) => sum + net, 0) - this.paid;
    return Math.max(0, Math.min(debt.net, uncovered));
  }

  /** Those that are owed, each with how much. */
  open = () =>
    new Map(this.debts.map((debt) => [debt, this.owedOn(debt)]).filter(([, owed]) => owed));

  mayOweFor(loan) {
    const mayRival =
      (own) =>
      ([other, owed]) =>
        other === own ||
        (loan.state === 'lost' && (owed < other.amount || other.amount === own.amount));
    return this.debts.some((own) => own.loan === loan && [...this.open()].some(mayRival(own)));
  }

  charge(amount, about = {}) {
    if (amount > 0) this.debts.push({ ...about, amount, net: amount, waived: [] });
  }

  /** Spreads a waiver over its rivals, as far as each has `room`. Gives what is left. */
  spread(amount, rivals, room) {
    for (const debt of rivals) {
      const share = Math.min(amount, room.get(debt) ?? 0);
      room.set(debt, (room.get(debt) ?? 0) - share);
      debt.net -= share;
      if (share) debt.waived.push({ amount: share, rivals });
      amount -= share;
    }
    return amount;
  }

  waive(amount) {
    const open = this.open();
    const newestFirst = [...open.keys()].reverse();
    const exact = newestFirst.filter((debt) => [debt.net, open.get(debt)].includes(amount));
    const inTurn = [false, true].flatMap((isPrice) =>
      newestFirst.filter((debt) => Boolean(debt.isPrice) === isPrice),
    );
    if (exact.length) this.spread(amount, exact, new Map([[exact[0], amount]]));
    else this.spread(amount, inTurn, open);
  }

  /** For the price of a copy that has been found. */
  cancel(debt) {
    const room = this.open().set(debt, 0);
    for (const share of debt.waived) share.amount = this.spread(share.amount, share.rivals, room);
    debt.net = 0;
  }
}
