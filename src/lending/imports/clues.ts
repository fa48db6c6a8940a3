// How the columns of lending's files are known by their values, and by parts of their headings.
import type { Look } from '../../imports/columns.dto.js';
import { always, type Clue, ifHinted } from '../../imports/columns/clue.js';
import type { ImportKind } from '../../imports/columns/reviewed-columns.js';
import type { IMPORTED_COPY_FIELDS } from '../records/copy-fields.js';
import type { IMPORTED_LOAN_FIELDS } from '../records/loan-fields.js';
import type { IMPORTED_READER_FIELDS } from '../records/reader-fields.js';
import { isNo } from './cells.js';
import { stateNamed } from './copy-states.js';
import { hasEnded, isOpen } from './loan-states.js';

const A_NUMBER = /\b(id|no|nr|num|number|ref|key|n)\b|id$|numer|nummer|[号號№]|номер|번호/;
const NO_CODE: Look[] = ['flags', 'labels', 'names', 'numbers'];
// One real code, or one that a spreadsheet has rounded, shows that the heading is right.
const A_CODE = /\d{3}|e\+/i;

const BARCODE: Clue = {
  isCode: true,
  never: NO_CODE,
  unless: A_CODE,
  like: ['codes', 'rowNumbers'],
  hints: [
    /bar ?code|barr[ae]|strich|条码|條碼|штрих|^(9\d\d i|995 f|915 b|8(52|7\d) p)$/,
    /\bcod|code|kod|label|etiket|sticker|^(9\d\d [bfgp]|805 c|049 l)$/,
    /acce|invent|stock|regist|exemp|ejemp|jelzet|инв|登[录錄録]/,
    /copy|item|^(9\d\d|8[57]\d|09\d) /,
    A_NUMBER,
  ],
  against:
    /isbn|issn|\bean\b|oclc|lccn|dewey|pages|price|total|quant|count|phone|uuid|borrower|patron|^(90[67]|93[08]|955|999 [cds]|\d{3} \d)\b/,
};

const CARD: Clue = {
  isCode: true,
  never: NO_CODE,
  unless: A_CODE,
  like: ['codes', 'rowNumbers'],
  hints: [
    /bar ?code|card|ticket|ausweis|carte|carne|tesser|[证證卡]/,
    /patron|borrow|member|reader|stud|pupil|admis|roll|matric|identifier|employee|code|upn/,
    A_NUMBER,
    /user|login/,
  ],
  against:
    /ssn|social|national|passport|phone|\btel|mobil|fax|sms|zip|post|birth|\bdob\b|school|org|location|parent|guardian|uuid|credit/,
};

const IS_FLAG_OR_STATE = { test: (text: string) => isNo(text) || Boolean(stateNamed(text)) };

export const COPY_CLUES: ImportKind<keyof typeof IMPORTED_COPY_FIELDS>['clues'] = {
  barcode: BARCODE,
  callNumber: {
    like: ['repeatedCodes', 'codes', 'text', 'labels', 'prices'],
    hints: [/\bcall|classif|class ?(mark|n)|dewey|signat|\bcote|shelf ?mark/],
    asks: ifHinted,
  },
  price: {
    never: ['isbns', 'dates'],
    like: ['prices', 'numbers'],
    hints: [/price|cost|value|valor|preis|prix/],
    asks: ifHinted,
  },
  quantity: {
    never: ['rowNumbers', 'isbns', 'years', 'dates', 'names'],
    like: ['numbers', 'flags', 'codes'],
    hints: [/qty|quant|copies|in stock|stock total|total stock|anzahl/],
    against: /avail|lent|out/,
    asks: ({ isHinted, look, valuesOf }) =>
      isHinted && (!valuesOf('barcode') || look === 'numbers'),
  },
  state: {
    never: ['labels', 'text', 'names'],
    unless: IS_FLAG_OR_STATE,
    like: ['labels', 'text', 'names'],
    telling: { test: (text) => text.length > 3 && Boolean(stateNamed(text)), share: 0.25 },
    asks: ifHinted,
  },
};

const NAME: Clue = {
  never: ['rowNumbers', 'numbers', 'codes', 'repeatedCodes', 'isbns', 'years', 'dates'],
  unless: /^\D+$/,
  like: ['names', 'text', 'labels'],
  against: /parent|guardian|contact|teacher|user|login|school|street|city|town|middle|nick/,
};

/** A whole name has a space, unless it is Chinese, Japanese or Korean. */
const areOneWord = (names: string[] = []): boolean =>
  names.filter((name) => /^[^\s\p{sc=Han}\p{sc=Hangul}]+$/u.test(name)).length > names.length * 0.7;

export const READER_CLUES: ImportKind<keyof typeof IMPORTED_READER_FIELDS>['clues'] = {
  card: CARD,
  name: { ...NAME, hints: [/name|nom|naam|navn|namn|pupil|student|child/] },
  firstName: {
    ...NAME,
    hints: [/first|given|fore|christian|vorn|rufn|prenom/],
    asks: ({ isHinted, valuesOf }) =>
      valuesOf('name') ? !valuesOf('lastName') && isHinted : Boolean(valuesOf('lastName')),
  },
  lastName: {
    ...NAME,
    hints: [/last|sur|famil|nach|apel|sobren|cognom/, /name|nom/],
    asks: ({ valuesOf }) =>
      valuesOf('name')
        ? !valuesOf('firstName') && areOneWord(valuesOf('name'))
        : Boolean(valuesOf('firstName')),
  },
  group: {
    like: ['repeatedCodes', 'codes', 'labels', 'numbers', 'text'],
    hints: [/[ck]las|form|grade|group|room|section|\breg\b|^year$/],
    against: /graduat/,
    asks: ifHinted,
  },
  email: {
    never: ['names', 'codes', 'streetAddresses', 'flags', 'dates'],
    unless: /@/,
    like: ['emailAddresses'],
    against: /parent|guardian|manager|recovery/,
    asks: always,
  },
  expiresOn: {
    never: ['flags'],
    like: ['dates'],
    hints: [/expir|valid|until|\bend|leav/],
    against: /password/,
    isDay: true,
    asks: ifHinted,
  },
  blocked: {
    like: ['flags', 'labels', 'text', 'names', 'dates'],
    hints: [/block|barred|\bban(ned)?\b|suspen|disab|\block(ed)?\b|\b(in)?active\b/],
    telling: {
      test: (text) =>
        /^(inactive|expired|left|withdrawn|suspended|blocked|barred|disabled|inaktiv|gesperrt|inactif|inactiv[oa]|停用)$/i.test(
          text,
        ),
      share: 0,
    },
    asks: ifHinted,
  },
};

export const LOAN_CLUES: ImportKind<keyof typeof IMPORTED_LOAN_FIELDS>['clues'] = {
  barcode: {
    hints: [/bar ?code|invent|copy|item|acce/, /book|title|media/],
    like: ['codes', 'repeatedCodes', 'numbers', 'rowNumbers', 'isbns'],
    against: /patron|borrower|member|reader|user|student/,
  },
  card: {
    hints: [/card|patron|borrow|member|reader|user|stud|pupil/],
    like: ['repeatedCodes', 'codes', 'numbers'],
    against: /date|name/,
  },
  dueDate: {
    like: ['dates'],
    hints: [/due|until|return|expir|deadline/],
    against: /out|issue|emprunt|borrow|start|creat/,
    isDay: true,
  },
  loanedOn: { never: ['flags', 'names'], isDay: true },
  returnedOn: {
    like: ['dates', 'flags'],
    hints: [
      /return|check ?in|\bback\b|ruck|retour|rendu|devol|devuel|restitu|zwrot|kembali|возвр|[还還返]|반납/,
    ],
    against:
      /due|expect|plan|able|remind|sent|\bby\b|prevu|previst|\bbis\b|until|\bnot\b|^(?!.*(return|back|check ?in)).*(out|issue|loan|borrow|creat|updat|renew|birth|expir|notic)/,
    asks: ({ look }) => look === 'dates',
    isTaken: true,
  },
  state: {
    like: ['labels', 'text', 'names'],
    telling: { test: (text) => hasEnded(text) || (isOpen(text) && text.length > 3), share: 0.25 },
    isTaken: true,
  },
};
