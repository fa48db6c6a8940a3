import { Account } from './account.js';
import { plus } from './rules.js';

export const REASONS = [
  ...['onLoan', 'heldForOther', 'notLendable', 'withdrawn', 'tooManyLoans', 'hasOverdue'],
  ...['notOpen', 'maxRenewals', 'holdsWaiting', 'noLaterDate', 'tooSoon'],
  ...['alreadyHeld', 'alreadyBorrowed', 'noCopies', 'tooManyHolds'],
  ...['readerBlocked', 'readerExpired', 'owesFees', 'readerLeft'],
];
const STAFF_STATES = ['available', 'notForLoan', 'repair', 'missing', 'withdrawn'];
const ZONES = ['UTC', 'Australia/Sydney', 'Pacific/Auckland', 'America/Los_Angeles'];
const GROUPS = ['4A', '5A', '6A'];
const HOUR = 3_600_000;

/**
 * Each action changes the model, and gives the request that asks the same of the service, with the
 * reply to expect. It gives nothing if there is nothing to do it to.
 */
export function deskActions(library, bookIds, seed) {
  let [state, serial] = [seed, 0];
  const random = () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
  const between = (min, max) => min + Math.floor(random() * (max - min + 1));
  const pick = (list) => list[between(0, list.length - 1)];
  const some = (list, share) => list.filter(() => random() < share);
  const mostly = (list, test) => (random() < 0.85 && pick(list.filter(test))) || pick(list);
  const day = (min, max) => plus(library.today, between(min, max));
  const overrides = () => pick([undefined, undefined, REASONS, some(REASONS, 0.6)]);
  const anyLoan = () =>
    mostly(
      library.loans.filter(({ copy }) => library.copies.includes(copy)),
      ({ state }) => state === 'open',
    );
  const overdueLoan = () =>
    pick(library.loans.filter(({ state, dueDate }) => state === 'open' && dueDate < library.today));
  const anyHold = () => mostly(library.holds, ({ state }) => ['queued', 'ready'].includes(state));
  const rule = ([category, type]) => ({
    category,
    type,
    loanDays: pick([0, 3, 7, 14]),
    maxLoans: between(1, type ? 2 : 4),
    maxRenewals: between(0, 3),
    maxHolds: between(1, 3),
    finePerDay: pick([0, 10, 10, 25]),
    graceDays: pick([0, 0, 1, 3]),
    maxFine: pick([null, 40, 120]),
    dueBy:
      random() < 0.3
        ? plus(new Date(library.now).toISOString().slice(0, 10), between(-2, 12))
        : null,
    renewWithinDays: pick([null, null, 2]),
  });

  const enter = (reader, kind, amount) => [
    ...['POST', `readers/${reader.id}/fees`, { kind, amount }],
    library.enterFee(reader, kind, amount),
  ];
  function bringBack(copy, time) {
    const state = random() < 0.08 ? 'repair' : undefined;
    const body = { barcode: copy.barcode, returnedAt: time && new Date(time).toISOString(), state };
    return ['POST', 'returns', body, library.giveBack(copy, time, state)];
  }

  const planned = [];
  const actions = {
    setPolicy() {
      const from = plus(new Date(library.now).toISOString().slice(0, 10), between(-5, 15));
      const narrower = [
        ['pupil', 'dvd'],
        ['pupil', null],
        [null, 'dvd'],
      ];
      library.policy = {
        timeZone: pick(ZONES),
        closedWeekdays: some(['saturday', 'sunday', 'monday'], 0.6),
        closedDates: some([{ from, to: plus(from, between(0, 9)) }], 0.7),
        pickupDays: between(0, 5),
        holdDays: pick([null, null, 6]),
        historyDays: pick([0, 2, 10]),
        blockOnOverdue: random() < 0.6,
        maxOwed: pick([null, 0, 100]),
        rules: [[null, null], ...some(narrower, 0.6)].map(rule),
      };
      return ['PUT', 'lending/policy', library.policy, { status: 200, body: library.policy }];
    },
    addCopy() {
      if (library.copies.length >= 9) return;
      const body = {
        bookId: pick(bookIds),
        barcode: `B${++serial}`,
        type: pick([null, 'dvd']),
        price: pick([null, 80, 300]),
      };
      const made = { ...body, state: 'available' };
      library.copies.push(made);
      return ['POST', 'copies', body, { status: 201, body, made }];
    },
    addReader() {
      if (library.readers.length >= 7) return;
      const body = {
        name: 'Reader',
        card: `C${++serial}`,
        category: pick([null, 'pupil']),
        group: pick(GROUPS),
      };
      const made = { ...body, blocked: null, expiresOn: null, account: new Account() };
      library.readers.push(made);
      return ['POST', 'readers', body, { status: 201, body, made }];
    },
    lend(copy, reader) {
      const body = {
        barcode: copy.barcode,
        card: reader.card,
        override: overrides(),
        dueDate: random() < 0.25 ? day(-8, 8) : undefined,
      };
      return ['POST', 'loans', body, library.lend(copy, reader, body)];
    },
    giveBack() {
      const copy = mostly(library.copies, ({ state }) => ['onLoan', 'lost'].includes(state));
      const time = random() < 0.3 ? library.now - between(-5, 100) * HOUR : undefined;
      return bringBack(copy, time);
    },
    renew() {
      const [loan, override] = [anyLoan(), overrides()];
      return (
        loan && ['POST', `loans/${loan.id}/renew`, { override }, library.renew(loan, override)]
      );
    },
    lose() {
      const loan = (random() < 0.5 && overdueLoan()) || anyLoan();
      return loan && ['POST', `loans/${loan.id}/lost`, undefined, library.lose(loan)];
    },
    placeHold(_copy, reader) {
      const body = { bookId: pick(bookIds), readerId: reader.id, override: overrides() };
      return ['POST', 'holds', body, library.placeHold(body.bookId, reader, body.override)];
    },
    suspendHold() {
      const [hold, suspendedUntil] = [anyHold(), day(0, 6)];
      if (!hold) return;
      const expected = library.suspendHold(hold, suspendedUntil);
      return ['PATCH', `holds/${hold.id}`, { suspendedUntil }, expected];
    },
    cancelHold() {
      const hold = anyHold();
      return hold && ['DELETE', `holds/${hold.id}`, undefined, library.cancelHold(hold)];
    },
    setState() {
      const copy = mostly(library.copies, ({ state }) => state !== 'onLoan');
      const likely = copy.state === 'lost' ? 'missing' : 'available';
      const state = random() < 0.4 ? likely : pick(STAFF_STATES);
      return ['PATCH', `copies/${copy.id}`, { state }, library.setState(copy, state)];
    },
    changeReader(_copy, reader) {
      const body = {
        blocked: random() < 0.15 ? 'Ask at the desk' : null,
        expiresOn: random() < 0.3 ? day(-2, 12) : null,
        category: pick([null, 'pupil']),
      };
      Object.assign(reader, body);
      return ['PATCH', `readers/${reader.id}`, body, { status: 200, body }];
    },
    enterFee(_copy, reader) {
      const kind = pick(['payment', 'payment', 'waiver', 'waiver', 'charge', 'refund']);
      const { balance, paid, debts } = reader.account;
      const amount = pick([Math.abs(balance), paid, pick(debts)?.amount, between(1, 60)]) || 1;
      return enter(reader, kind, amount);
    },
    /** A mistake at the desk, and its correction. */
    enterAndUndo(_copy, reader) {
      const amount = pick(reader.account.debts)?.amount ?? 80;
      const [first, second] = pick([
        ['payment', 'refund'],
        ['charge', 'waiver'],
      ]);
      planned.push(() => enter(reader, second, amount));
      return enter(reader, first, amount);
    },
    /** The copy was in the drop box when its loan was renewed. */
    renewWhatIsBack() {
      const loan = overdueLoan();
      if (!loan) return;
      planned.push(() => bringBack(loan.copy, between(loan.at, library.now)));
      return [
        'POST',
        `loans/${loan.id}/renew`,
        { override: REASONS },
        library.renew(loan, REASONS),
      ];
    },
    stocktake(copy) {
      const copies = library.copies.filter((other) => other === copy || random() < 0.6);
      const barcodes = copies.map(({ barcode }) => barcode);
      return ['POST', 'copies/seen', { barcodes }, library.stocktake(copies)];
    },
    deleteCopy(copy) {
      if (library.copies.length === 1) return;
      return ['DELETE', `copies/${copy.id}`, undefined, library.deleteCopy(copy)];
    },
    deleteReader(_copy, reader) {
      if (library.readers.length === 1) return;
      return ['DELETE', `readers/${reader.id}`, undefined, library.deleteReader(reader)];
    },
    setDueDate() {
      const [loan, dueDate] = [anyLoan(), day(-6, 10)];
      return loan && ['PATCH', `loans/${loan.id}`, { dueDate }, library.setDueDate(loan, dueDate)];
    },
    extend() {
      const body = {
        dueFrom: day(-8, 0),
        dueTo: day(1, 10),
        dueDate: day(0, 8),
        group: pick([null, ...GROUPS]),
      };
      return ['POST', 'loans/extend', body, library.extend(body)];
    },
    undoLoan() {
      const loan =
        (random() < 0.8 && library.loans.findLast(({ state }) => state === 'open')) || anyLoan();
      return loan && ['DELETE', `loans/${loan.id}`, undefined, library.undoLoan(loan)];
    },
    undoReturn() {
      const loans = library.loans.filter(({ copy }) => library.copies.includes(copy));
      const loan = mostly(loans, ({ closedAt }) => library.now - closedAt <= HOUR);
      return loan && ['POST', `loans/${loan.id}/reopen`, undefined, library.undoReturn(loan)];
    },
    moveHold() {
      const [hold, position] = [anyHold(), between(1, 3)];
      return (
        hold && ['POST', `holds/${hold.id}/move`, { position }, library.moveHold(hold, position)]
      );
    },
    merge() {
      const [duplicateId] = bookIds.splice(between(0, bookIds.length - 1), 1);
      const bookId = pick(bookIds);
      const made = {
        set id(id) {
          bookIds.push(id);
        },
      };
      planned.push(() => ['POST', 'books/create', { title: 'Another' }, { status: 201, made }]);
      return ['POST', `books/${bookId}/merge`, { duplicateId }, library.merge(bookId, duplicateId)];
    },
    changeCopies() {
      const [copies, state] = [
        some(library.copies, 0.4),
        pick(['available', 'available', ...STAFF_STATES]),
      ];
      return [
        'POST',
        'copies/change',
        { copyIds: copies.map(({ id }) => id), state },
        library.changeCopies(copies, state),
      ];
    },
    changeReaders() {
      const [readers, group] = [some(library.readers, 0.4), pick(GROUPS)];
      return [
        'POST',
        'readers/change',
        { readerIds: readers.map(({ id }) => id), group },
        library.changeReaders(readers, group),
      ];
    },
    endYear() {
      const body = { moves: { '4A': '5A', '5A': pick(['4A', '6A']) }, leaving: ['6A'] };
      if (random() < 0.3) planned.push(actions.undoYearEnd);
      return ['POST', 'readers/year-end', body, library.endYear(body)];
    },
    undoYearEnd() {
      const yearEnd = pick(library.yearEnds.slice(-2));
      return (
        yearEnd && [
          'DELETE',
          `readers/year-end/${yearEnd.id}`,
          undefined,
          library.undoYearEnd(yearEnd),
        ]
      );
    },
    readmit() {
      const reader = pick(library.readers.filter(({ left }) => left));
      return (
        reader && ['POST', `readers/${reader.id}/readmit`, undefined, library.readmit([reader])]
      );
    },
    wait() {
      library.now += pick([between(1, 30), between(1, 30), between(24, 240)]) * HOUR;
      return ['WAIT', new Date(library.now).toISOString()];
    },
  };

  const weights = {
    ...{ lend: 24, giveBack: 16, renew: 10, lose: 6, placeHold: 16, suspendHold: 3, cancelHold: 3 },
    ...{ setState: 7, changeReader: 6, enterFee: 8, stocktake: 3, setPolicy: 2, wait: 8 },
    ...{ addCopy: 4, addReader: 4, deleteCopy: 2, deleteReader: 2 },
    ...{ enterAndUndo: 3, renewWhatIsBack: 6 },
    ...{ setDueDate: 3, extend: 2, undoLoan: 4, undoReturn: 4, moveHold: 4, merge: 1 },
    ...{ changeCopies: 1, changeReaders: 1, endYear: 1, undoYearEnd: 1, readmit: 1 },
  };
  const names = Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name));
  const opening = ['setPolicy', 'addCopy', 'addReader'];
  const next = () =>
    planned.shift()?.() ??
    (library.readers.length === 0 && !opening.length ? actions.addReader() : undefined) ??
    actions[opening.shift() ?? pick(names)](pick(library.copies), pick(library.readers)) ??
    next();
  return next;
}
