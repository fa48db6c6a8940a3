import { Library, refusal } from './library.js';
import { dayAt } from './rules.js';

const HOUR = 3_600_000;
const UNDO = 30 * 24 * HOUR;

/** The library with the chores of a school year: corrections, many at once, and the year's end. */
export class School extends Library {
  yearEnds = [];

  did(what, reply) {
    this.seen.add(what);
    return reply;
  }

  setDueDate(loan, dueDate) {
    if (loan.state !== 'open') return refusal({ notOpen: true });
    const fines = loan.reader.account.debts.filter((debt) => debt.loan === loan);
    if (
      dueDate !== loan.dueDate &&
      fines.some(({ at }) => dueDate < dayAt(at, this.policy.timeZone))
    )
      return { status: 400 };
    loan.dueDate = dueDate;
    return this.did('date changed', { status: 200, body: { dueDate, renewals: loan.renewals } });
  }

  extend({ dueFrom, dueTo, group, dueDate }) {
    const moved = this.loans.filter(
      (loan) =>
        loan.state === 'open' &&
        dueFrom <= loan.dueDate &&
        loan.dueDate <= dueTo &&
        loan.dueDate < dueDate &&
        (!group || loan.reader.group === group),
    );
    for (const loan of moved) loan.dueDate = dueDate;
    return this.did(moved.length > 0 && 'extended', { status: 200, body: { moved: moved.length } });
  }

  mayReopen(loan, undone?) {
    const { copy, reader } = loan;
    const latest = this.loans.findLast((other) => other.copy === copy && other !== undone);
    const isSettled = loan.lastFine && loan.settlements !== reader?.account.settlements;
    return (
      reader &&
      latest === loan &&
      !loan.wasLost &&
      !loan.wasBackdated &&
      !isSettled &&
      copy.state !== 'withdrawn' &&
      this.now - loan.closedAt <= HOUR
    );
  }

  reopen(loan) {
    const { account } = loan.reader;
    account.debts = account.debts.filter((debt) => debt !== loan.lastFine);
    loan.fined -= loan.lastFine?.amount ?? 0;
    Object.assign(loan, { state: 'open', closedAt: undefined });
    this.handOver(loan);
  }

  undoReturn(loan) {
    if (loan.state === 'open') return { status: 200 };
    if (!this.mayReopen(loan)) return { status: 409 };
    this.reopen(loan);
    return this.did('return undone', { status: 200, body: { state: 'open' } });
  }

  reopenHolds(closedBy, readers) {
    const reopened = [];
    for (const hold of this.holds.filter(
      (one) => one.closedBy === closedBy && readers.includes(one.reader),
    )) {
      if (this.liveHolds(hold.reader).some(({ bookId }) => bookId === hold.bookId)) continue;
      reopened.push(
        Object.assign(hold, {
          state: 'queued',
          closedBy: undefined,
          closedAt: undefined,
          copy: null,
        }),
      );
      this.seen.add('hold reopened');
    }
    for (const { formerCopy } of reopened)
      if (this.copies.includes(formerCopy) && formerCopy.state === 'available')
        this.shelve(formerCopy);
  }

  undoLoan(loan) {
    const { copy, before, ended } = loan;
    if (loan.state !== 'open' || loan.renewals || loan.wasFined || this.now - loan.at > HOUR)
      return { status: 409 };
    if (ended && !this.mayReopen(ended, loan)) return { status: 409 };
    this.loans = this.loans.filter((other) => other !== loan);
    copy.state = before === 'repair' ? before : loan.isReference ? 'notForLoan' : 'available';
    if (ended) this.reopen(ended);
    this.reopenHolds(loan, [loan.reader]);
    if (before === 'onHoldShelf' && copy.state === 'available') this.shelve(copy);
    return this.did('loan undone', { status: 204 });
  }

  moveHold(hold, position) {
    if (hold.state !== 'queued') return { status: 409 };
    const queue = this.queue(hold.bookId);
    if (position > queue.length) return { status: 400 };
    const order = queue.filter((other) => other !== hold).toSpliced(position - 1, 0, hold);
    this.holds = this.holds.map((other) => (queue.includes(other) ? order.shift() : other));
    return this.did(queue[position - 1] !== hold && 'hold moved', {
      status: 200,
      body: { position },
    });
  }

  merge(bookId, duplicateId) {
    const copies = this.copies.filter((copy) => copy.bookId === duplicateId).length;
    const ids = [bookId, duplicateId];
    const hasOther = (hold) =>
      this.openLoans(hold.reader).some(
        ({ copy }) => ids.includes(copy.bookId) && copy.bookId !== hold.bookId,
      );
    const served = this.readers
      .flatMap(this.liveHolds)
      .filter((hold) => ids.includes(hold.bookId) && hasOther(hold));
    for (const record of [...this.copies, ...this.holds])
      if (record.bookId === duplicateId) record.bookId = bookId;
    const doubled = this.readers.flatMap((reader) => {
      const own = this.liveHolds(reader).filter(
        (hold) => hold.bookId === bookId && !served.includes(hold),
      );
      return own.length === 2
        ? own[Number(own[0].state === 'ready' || own[1].state !== 'ready')]
        : [];
    });
    const spare = [...served, ...doubled];
    for (const state of ['queued', 'ready'])
      for (const hold of this.holds
        .filter((one) => spare.includes(one) && one.state === state)
        .reverse())
        this.closeHold(hold, 'cancelled');
    return this.did('merged', { status: 200, body: { copies, holdsCancelled: spare.length } });
  }

  changeCopies(copies, state) {
    const isFound = ['available', 'notForLoan', 'repair'].includes(state);
    const changed = copies.filter(
      (copy) => copy.state !== 'onLoan' && !(isFound && this.loanOf(copy, 'lost')),
    );
    for (const copy of changed) this.setState(copy, state);
    return { status: 200, body: { changed: changed.length } };
  }

  changeReaders(readers, group) {
    const changed = readers.filter(({ left }) => !left);
    for (const reader of changed) reader.group = group;
    return { status: 200, body: { changed: changed.length } };
  }

  endYear({ moves, leaving }) {
    const leavers = this.readers.filter(({ group }) => leaving.includes(group));
    const moved = this.readers
      .filter(({ group }) => moves[group])
      .map((reader) => ({ reader, from: reader.group, to: moves[reader.group] }));
    const owing = leavers.filter(
      (reader) => reader.account.balance || this.openLoans(reader).length,
    );
    const made = { at: this.now, moved };
    for (const state of ['queued', 'ready'])
      for (const hold of this.holds.filter(
        (one) => one.state === state && leavers.includes(one.reader),
      ))
        this.closeHold(hold, 'cancelled', made);
    for (const reader of leavers)
      Object.assign(reader, { left: made, formerGroup: reader.group, group: null });
    for (const { reader, to } of moved) reader.group = to;
    if (leavers.length + moved.length > 0) this.yearEnds.push(made);
    const outstanding = expect.arrayContaining(
      owing.map(({ id }) => expect.objectContaining({ readerId: id })),
    );
    return { status: 200, body: { moved: moved.length, left: leavers.length, outstanding }, made };
  }

  readmit(leavers) {
    this.reopenHolds(leavers[0]?.left ?? {}, leavers);
    for (const reader of leavers)
      Object.assign(reader, { left: undefined, group: reader.formerGroup });
    return { status: 200 };
  }

  undoYearEnd(yearEnd) {
    if (this.now - yearEnd.at >= UNDO) return { status: 409 };
    const leavers = this.readers.filter(({ left }) => left === yearEnd);
    this.readmit(leavers);
    const fieldOf = (reader) => (reader.left ? 'formerGroup' : 'group');
    const back = yearEnd.moved.filter(
      ({ reader, to }) => this.readers.includes(reader) && reader[fieldOf(reader)] === to,
    );
    for (const { reader, from } of back) reader[fieldOf(reader)] = from;
    yearEnd.moved = yearEnd.moved.filter((move) => !back.includes(move));
    return this.did(leavers.length > 0 && 'year undone', {
      status: 200,
      body: { moved: back.length, left: leavers.length },
    });
  }

  deleteLeavers() {
    for (const reader of this.readers.filter(({ left }) => left && this.now - left.at >= UNDO))
      this.seen.add(this.deleteReader(reader).status === 204 ? 'leaver deleted' : 'leaver kept');
  }
}
