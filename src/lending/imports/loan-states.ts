// What other systems call the states of a loan. The translations are model-made.
import { keyOf } from '../../formats/tables/layout.js';

const ENDED =
  /^(returned|return$|checkedin|checkin|in$|available|closed|complete|finished|ended|cancel|lost|(declared|agedto)lost|claim(ed|s)returned|zuruckgegeben|rendu|retourne|devuelt|entregad|ingeleverd|palautettu|devolvid|restituit|dikembalikan|kembali|zwrocon|возвращ|已[还還归歸]|返却済|반납)/;
const OPEN =
  /^(open|active|out$|checkedout|checkout|onloan|loan|lent|issued|borrowed|renewed|current|ongoing|overdue|late$|due|(not|un)returned|missing|ausgeliehen|encours|pendiente|uitgeleend|lainassa|prestad|emprestad|dipinjam|выдан|借出|貸出中|대출중)/;

export const hasEnded = (state: string): boolean => ENDED.test(keyOf(state));
export const isOpen = (state: string): boolean => OPEN.test(keyOf(state));
