// What other systems call the states of a copy. The translations are model-made.
import { msg } from '../../core/languages/phrase.js';
import { keyOf, keysIn } from '../../formats/tables/layout.js';
import { quoted } from '../../imports/row-messages.js';
import type { STAFF_STATES } from '../records/copy.entity.js';
import { type Cells, isNo } from './cells.js';
import { inEveryLanguage, STATE_NAMES } from './plain-words.js';

/** `onLoan` is only staged: a loan alone can give a copy that state. */
export type ListedState = (typeof STAFF_STATES)[number] | 'onLoan';

const WORDS: Record<ListedState, string> = {
  available: `available, available on shelf, on shelf, on the shelf, in, in stock, in library, checked in, ok, active, normal, yes, y, true,
    on hold shelf, on holds shelf, awaiting pickup, available for pickup, reserves, reshelving, waiting to be reshelved, in transit, in process, cataloging, paged,
    verfügbar, ausleihbar, disponible, disponível, disponibile, beschikbaar, tersedia, dostępny, доступен, в наличии, 在架, 在馆, 在館, 可借, 대출가능`,
  notForLoan: `not for loan, no loan, reference, reference only, ref, read on location, library use only, in library use only, noncirculating, restricted,
    staff collection, on order, ordered, präsenzbestand, nicht ausleihbar, exclu du prêt, consultation sur place, no prestable, consulta, consulta local,
    baca di tempat, tidak dipinjamkan, tandon, 不外借, 馆内阅览, 館內閱覽, 禁帯出, 貸出不可`,
  repair:
    'repair, in repair, damaged, bindery, mending, reparatur, en réparation, en reparación, rusak, perbaikan, dalam perbaikan, ремонт, 修复, 修復, 修復中, 维修, 維修, 修理中',
  missing: `missing, lost, long missing, long overdue, declared lost, aged to lost, claimed returned, verloren, vermisst, perdu, manquant, perdido, extraviado,
    smarrito, hilang, утерян, 丢失, 遗失, 遺失, 紛失, 분실`,
  withdrawn: `withdrawn, weeded, weeding, discard, discarded, discard/weed, deleted, removed, ausgesondert, makuliert, pilon, désherbé, baja, expurgado, descartado,
    списан, списано, 剔除, 注销, 註銷, 報廢, 报废, 除籍, 除籍済み, 제적`,
  onLoan: `on loan, checked out, out, issued, borrowed, lent, loaned, charged, overdue, recalled, ausgeliehen, entliehen, verliehen, prêté, emprunté, en prêt, prestado,
    emprestado, in prestito, uitgeleend, dipinjam, sedang dipinjam, выдан, выдана, 借出, 已借出, 貸出中, 대출중`,
};

const STATES = new Map(
  Object.entries(WORDS).flatMap(([state, words]) =>
    keysIn(words).map((key) => [key, state as ListedState] as const),
  ),
);

for (const [code, name] of Object.entries(STATE_NAMES)) {
  const state = STATES.get(keyOf(code));
  if (state) for (const word of inEveryLanguage(name)) STATES.set(keyOf(word), state);
}

// Under these headings, anything but "no" gives the state.
const HEADED: [RegExp, ListedState][] = [
  [/^wi?thdrawn/, 'withdrawn'],
  [/^(item)?(lost|missing)/, 'missing'],
  [/^notforloan/, 'notForLoan'],
  [/^(onloan|duedate)/, 'onLoan'],
];

// As in "Lost and paid for" and "Withdrawn 2019", but not "Missing cover".
const WITH_DETAILS =
  /^(lost|missing|withdrawn|checkedout|onloan)(andpaid|(on|in|since)?\d|ininventory|to|until)/;

export function stateNamed(text: string): ListedState | undefined {
  const key = keyOf(text);
  return STATES.get(WITH_DETAILS.exec(key)?.[1] ?? key);
}

/** Of several columns, the first that says anything but "available" decides. */
export function stateIn(cells: Cells<string>, field: string): ListedState {
  for (const { column, text } of cells.all(field)) {
    const [, headed] =
      HEADED.find(([heading]) => heading.test(column.name || keyOf(column.heading))) ?? [];
    const isDenied = isNo(text) || /^(available|not (lost|withdrawn|missing))$/i.test(text);
    if (headed && !isDenied && /^\d+$/.test(text) && parseInt(cells.value('quantity') ?? '') > 1) {
      cells.warn(
        msg`${column.heading} ${quoted(text)} may count some of the row's copies, so all of them are available`,
      );
      continue;
    }
    const state = headed ? (isDenied ? 'available' : headed) : stateNamed(text);
    if (!state) cells.warn(msg`The state ${quoted(text)} is not known, so the copy is available`);
    else if (state !== 'available') return state;
  }
  return 'available';
}
