import { dayAt, dueDate, fine, later, openDay, plus, ruleFor } from './rules.js';

const FINAL = ['withdrawn', 'alreadyHeld', 'noCopies', 'notOpen', 'readerLeft'];
const isLive = (hold) => ['queued', 'ready'].includes(hold.state);

export function refusal(checks, override = []) {
  const reasons = Object.keys(checks).filter(
    (reason) => checks[reason] && (FINAL.includes(reason) || !override.includes(reason)),
  );
  return reasons.length ? { status: 409, reasons: reasons.sort() } : null;
}

/** A library in memory. An action gives the reply to expect; `made` awaits the service's id. */
export class Library {
  now;
  policy;
  copies = [];
  readers = [];
  loans = [];
  holds = [];
  /** The rarer things that have happened, so that a run can show that it tried them. */
  seen = new Set();

  get today() {
    return dayAt(this.now, this.policy.timeZone);
  }

  loanOf = (copy, state = 'open') => this.loans.find((l) => l.copy === copy && l.state === state);
  openLoans = (reader) => this.loans.filter((l) => l.reader === reader && l.state === 'open');
  liveHolds = (reader) => this.holds.filter((h) => h.reader === reader && isLive(h));
  holdOn = (copy) => this.holds.find((h) => h.copy === copy && h.state === 'ready');
  queue = (bookId) => this.holds.filter((h) => h.bookId === bookId && h.state === 'queued');
  copiesIn = (bookId, ...states) =>
    this.copies.filter((c) => c.bookId === bookId && states.includes(c.state));

  readerChecks = ({ blocked, expiresOn, account, left }) => ({
    readerLeft: Boolean(left),
    readerBlocked: blocked !== null,
    readerExpired: expiresOn !== null && expiresOn < this.today,
    owesFees: account.balance > (this.policy.maxOwed ?? Infinity),
  });

  waiting = (bookId) =>
    this.queue(bookId).filter(({ reader, suspendedUntil }) => {
      const { readerBlocked, readerExpired } = this.readerChecks(reader);
      return !readerBlocked && !readerExpired && !(suspendedUntil > this.today);
    });

  due(reader, copy, from) {
    const { loanDays, dueBy } = ruleFor(this.policy, reader.category, copy.type);
    return dueDate(this.policy, {
      today: this.today,
      from,
      loanDays,
      dueBy,
      expiresOn: reader.expiresOn,
    });
  }

  shelve(copy) {
    const [hold] = this.waiting(copy.bookId);
    copy.state = hold ? 'onHoldShelf' : 'available';
    const pickupBy = openDay(this.policy, plus(this.today, this.policy.pickupDays));
    if (hold) Object.assign(hold, { state: 'ready', copy, pickupBy });
  }

  requeue(copy) {
    Object.assign(this.holdOn(copy) ?? {}, { state: 'queued', copy: null, pickupBy: null });
  }

  closeHold(hold, state, closedBy?) {
    const wasReady = hold.state === 'ready';
    Object.assign(hold, { state, closedBy, closedAt: this.now, formerCopy: wasReady && hold.copy });
    if (wasReady) this.shelve(hold.copy);
  }

  chargeFine(loan, time) {
    if (!loan.reader) return 0;
    const amount = fine(this.policy, loan, dayAt(time, this.policy.timeZone));
    loan.fined += amount;
    loan.wasFined ||= amount > 0;
    loan.reader.account.charge(amount, { loan, dueDate: loan.dueDate, at: time });
    return amount;
  }

  /** Ends the copy's open or lost loan, if it has one. `cost` is all that it should have cost. */
  takeBack(copy, time = this.now) {
    const loan = this.loanOf(copy) ?? this.loanOf(copy, 'lost');
    if (!loan) return { fee: 0 };
    const end = Math.min(time, loan.closedAt ?? time);
    const lastDay = dayAt(end, this.policy.timeZone);
    let fined = 0;
    const debts = loan.reader?.account.debts.filter((one) => one.loan === loan) ?? [];
    for (const price of debts.filter(({ isPrice }) => isPrice)) {
      loan.reader.account.cancel(price);
      this.seen.add('price reversed');
    }
    for (const debt of debts.filter(({ isPrice }) => !isPrice)) {
      let right = debt.amount;
      if (dayAt(debt.at, this.policy.timeZone) > lastDay)
        right = Math.min(right, fine(this.policy, { ...loan, ...debt, fined }, lastDay));
      if (debt.net > right) loan.wasBackdated = this.seen.add('fine reversed');
      debt.net = Math.min(debt.net, right);
      fined += right;
    }
    const fee = this.chargeFine(loan, end);
    if (loan.state === 'lost' && loan.wasKept) this.seen.add('found after historyDays');
    if (loan.state === 'lost' && fee) this.seen.add('late, lost and found');
    Object.assign(loan, {
      state: 'returned',
      closedAt: time,
      cost: fined + fee,
      lastFine: fee && loan.reader.account.debts.at(-1),
      settlements: loan.reader?.account.settlements,
    });
    return { loan, fee };
  }

  forgetHistory() {
    const before = this.now - this.policy.historyDays * 86_400_000;
    for (const hold of this.holds) if (hold.closedAt <= before) hold.closedBy = undefined;
    for (const loan of this.loans.filter(({ reader, closedAt }) => reader && closedAt <= before)) {
      loan.wasKept = loan.reader.account.mayOweFor(loan);
      if (!loan.wasKept) loan.reader = null;
      this.seen.add(loan.wasKept ? 'kept' : 'forgotten');
    }
  }

  handOver(loan) {
    const { copy, reader } = loan;
    this.requeue(copy);
    copy.state = 'onLoan';
    const own = this.liveHolds(reader).find((hold) => hold.bookId === copy.bookId);
    if (own) this.closeHold(own, 'filled', loan);
  }

  lend(copy, reader, { override, dueDate: chosen }) {
    const out = this.loanOf(copy);
    if (out?.reader === reader) return { status: 200, body: { id: out.id, dueDate: out.dueDate } };
    const terms = ruleFor(this.policy, reader.category, copy.type);
    const loans = this.openLoans(reader);
    const ofType = loans.filter((loan) => loan.copy.type === terms.type);
    const refused = refusal(
      {
        ...this.readerChecks(reader),
        onLoan: out,
        heldForOther: copy.state === 'onHoldShelf' && this.holdOn(copy).reader !== reader,
        notLendable: ['notForLoan', 'repair', 'lost'].includes(copy.state),
        withdrawn: copy.state === 'withdrawn',
        tooManyLoans:
          loans.length >= ruleFor(this.policy, reader.category, null).maxLoans ||
          (terms.type !== null && ofType.length >= terms.maxLoans),
        hasOverdue: this.policy.blockOnOverdue && loans.some((loan) => loan.dueDate < this.today),
      },
      override,
    );
    if (refused) return refused;

    const before = copy.state;
    const isReference = this.takeBack(copy).loan?.isReference || copy.state === 'notForLoan';
    const body = { dueDate: chosen ?? this.due(reader, copy, this.today), state: 'open' };
    const made = {
      ...body,
      copy,
      reader,
      terms,
      isReference,
      at: this.now,
      renewals: 0,
      fined: 0,
      before,
      ended: out,
    };
    this.loans.push(made);
    this.handOver(made);
    return { status: 201, body: { ...body, overdue: body.dueDate < this.today }, made };
  }

  giveBack(copy, time = this.now, state?) {
    const out = this.loanOf(copy) ?? this.loanOf(copy, 'lost');
    if (time > this.now || time < out?.at) return { status: 400 };
    const { loan, fee } = this.takeBack(copy, time);
    if (loan?.isReference && copy.state !== 'withdrawn') copy.state = 'notForLoan';
    if (state && copy.state !== 'withdrawn') this.setState(Object.assign(copy, { state }), state);
    if (['onLoan', 'lost', 'missing', 'available'].includes(copy.state)) this.shelve(copy);
    const hold = this.holdOn(copy);
    const body = {
      fee,
      copy: { state: copy.state },
      loan: loan ? { id: loan.id, state: 'returned' } : null,
      hold: hold ? { id: hold.id, pickupBy: hold.pickupBy } : null,
    };
    return { status: 200, body };
  }

  renew(loan, override) {
    if (loan.state !== 'open') return refusal({ notOpen: true });
    const { reader, copy } = loan;
    const due = this.due(reader, copy, later(loan.dueDate, this.today));
    const { maxRenewals, renewWithinDays } = ruleFor(this.policy, reader.category, copy.type);
    const refused = refusal(
      {
        ...this.readerChecks(reader),
        maxRenewals: loan.renewals >= maxRenewals,
        tooSoon: renewWithinDays !== null && plus(this.today, renewWithinDays) < loan.dueDate,
        holdsWaiting:
          !loan.isReference &&
          this.waiting(copy.bookId).length > this.copiesIn(copy.bookId, 'available').length,
        noLaterDate: due <= loan.dueDate,
      },
      override,
    );
    if (refused) return refused;
    this.chargeFine(loan, this.now);
    loan.dueDate = later(due, loan.dueDate);
    return { status: 200, body: { dueDate: loan.dueDate, renewals: ++loan.renewals } };
  }

  lose(loan) {
    if (loan.state !== 'open') return refusal({ notOpen: true });
    loan.state = loan.copy.state = 'lost';
    Object.assign(loan, { closedAt: this.now, wasLost: true });
    loan.reader.account.charge(loan.copy.price, { loan, isPrice: true });
    return { status: 200, body: { state: 'lost' } };
  }

  placeHold(bookId, reader, override) {
    const holds = this.liveHolds(reader);
    const refused = refusal(
      {
        ...this.readerChecks(reader),
        alreadyHeld: holds.some((hold) => hold.bookId === bookId),
        alreadyBorrowed: this.openLoans(reader).some((loan) => loan.copy.bookId === bookId),
        noCopies: this.copiesIn(bookId, 'available', 'onLoan', 'onHoldShelf').every(
          (copy) => this.loanOf(copy)?.isReference,
        ),
        tooManyHolds: holds.length >= ruleFor(this.policy, reader.category, null).maxHolds,
      },
      override,
    );
    if (refused) return refused;
    const made = {
      bookId,
      reader,
      state: 'queued',
      suspendedUntil: null,
      pickupBy: null,
      at: this.now,
    };
    this.holds.push(made);
    return { status: 201, body: { position: this.queue(bookId).length }, made };
  }

  suspendHold(hold, suspendedUntil) {
    if (hold.state !== 'queued') return { status: 409 };
    hold.suspendedUntil = suspendedUntil;
    return { status: 200, body: { suspendedUntil } };
  }

  cancelHold(hold) {
    if (!isLive(hold)) return { status: 409 };
    this.closeHold(hold, 'cancelled');
    return { status: 204 };
  }

  expireHolds() {
    const ready = this.holds.filter((hold) => hold.state === 'ready');
    for (const hold of ready.sort((a, b) => a.pickupBy.localeCompare(b.pickupBy))) {
      const lastDay = openDay(this.policy, hold.pickupBy);
      if (lastDay < this.today) this.closeHold(hold, 'expired');
      else hold.pickupBy = lastDay;
    }
    const { holdDays, timeZone } = this.policy;
    for (const hold of this.holds.filter(({ state }) => state === 'queued' && holdDays)) {
      if (plus(dayAt(hold.at, timeZone), holdDays) >= this.today) continue;
      this.closeHold(hold, 'expired');
      this.seen.add('lapsed');
    }
  }

  setState(copy, state) {
    if (copy.state === 'onLoan') return { status: 409 };
    if (['available', 'notForLoan', 'repair'].includes(state)) this.takeBack(copy);
    this.requeue(copy);
    copy.state = state;
    return { status: 200, body: { state } };
  }

  deleteCopy(copy) {
    if (copy.state === 'onLoan') return { status: 409 };
    this.requeue(copy);
    this.copies = this.copies.filter((other) => other !== copy);
    return { status: 204 };
  }

  stocktake(copies) {
    const isOut = (copy) => this.loanOf(copy) ?? this.loanOf(copy, 'lost');
    for (const copy of copies) {
      if (copy.state === 'missing' && !isOut(copy)) copy.state = 'available';
    }
    const onLoan = copies.filter(isOut).map(({ barcode }) => barcode);
    return { status: 200, body: { seen: copies.length, onLoan } };
  }

  deleteReader(reader) {
    if (reader.account.balance || this.openLoans(reader).length) return { status: 409 };
    for (const hold of this.liveHolds(reader)) this.closeHold(hold, 'cancelled');
    for (const loan of this.loans) if (loan.reader === reader) loan.reader = null;
    this.readers = this.readers.filter((other) => other !== reader);
    return { status: 204 };
  }

  enterFee({ account }, kind, amount) {
    if (amount > ({ charge: Infinity, refund: account.paid }[kind] ?? account.balance)) {
      return { status: 409 };
    }
    if (['payment', 'waiver'].includes(kind)) account.settlements++;
    const signed = ['charge', 'refund'].includes(kind) ? amount : -amount;
    if (kind === 'charge') account.charge(amount);
    else if (kind === 'waiver') account.waive(amount);
    else account.paid -= signed;
    return { status: 201, body: { kind, amount: signed } };
  }
}
