// Besides signs and the codes of ISO 4217, as people write them beside an amount.
const NAMES = `euro euros dollar dollars dollaro pound pounds franc francs franken fr sfr fs f kr kroner kronor kronur nkr dkr skr
  zl zł kč kc sk ft lei leu kn din den лв дин руб р рубль рубля рублей гривен грн тг тенге сом сум tl ytl rs re rp rm tk real reais rupee rupees rupiah ringgit rand naira shilling shillings lira lire złotych korun forint peso pesos pta ptas
  r ksh tsh ush sh shs n k q s/ bs lps gs baht บาท đ dong yen yuan rmb nt ntd 人民币 新台幣 円 元 圓 圆 원 dm ös lit hfl fl dh dhs da dt le sr
  ريال درهم دينار جنيه تومان ש"ח nis रु ரூ`;

const WORDS = new Set(
  [...NAMES.split(/\s+/), ...Intl.supportedValuesOf('currency')].map((name) => name.toLowerCase()),
);

/** Whether this is a currency's sign, code or name, such as "US$", "EUR" or "zł". */
export const isCurrency = (text: string): boolean =>
  /^[a-z]{0,3} ?\p{Sc} ?[a-z]{0,3}$/iu.test(text) || WORDS.has(text.toLowerCase());
