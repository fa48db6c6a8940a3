import { locale } from '../ui/language';

// Browsers know every time zone, but not which currency is used where.

/** Most currencies start with their country's code. */
const NATIONAL =
  `AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLP CNY COP CRC
  CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES
  KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD
  OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD
  TWD TZS UAH UGX USD UYU UZS VES VND VUV WST YER ZAR ZMW ZWG`.split(/\s+/);

const SHARED = {
  EUR: 'AD AT AX BE BG CY DE EE ES FI FR GF GP GR HR IE IT LT LU LV MC ME MQ MT NL PT RE SI SK SM VA XK YT',
  USD: 'AS EC FM GU MH MP PR PW SV TC TL VG VI',
  GBP: 'GG IM JE',
  CHF: 'LI',
  DKK: 'FO GL',
  AUD: 'KI NR TV',
  XAF: 'CF CG CM GA GQ TD',
  XCD: 'AG AI DM GD KN LC MS VC',
  XCG: 'CW SX',
  XOF: 'BF BJ CI GW ML NE SN TG',
  XPF: 'NC PF WF',
};

const BY_REGION = new Map([
  ...NATIONAL.map((code) => [code.slice(0, 2), code] as const),
  ...Object.entries(SHARED).flatMap(([code, regions]) =>
    regions.split(' ').map((region) => [region, code] as const),
  ),
]);

export const ownTimeZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;

export const timeZones = (): [string, string][] =>
  [...new Set([...Intl.supportedValuesOf('timeZone'), 'UTC', ownTimeZone])]
    .sort()
    .map((zone) => [zone, zone.replaceAll('_', ' ')]);

export function currencies(): [string, string][] {
  const names = new Intl.DisplayNames(locale, { type: 'currency' });
  return [...new Set(BY_REGION.values())]
    .map((code): [string, string] => [code, `${names.of(code) ?? code} (${code})`])
    .sort(([, a], [, b]) => a.localeCompare(b, locale));
}

/** Firefox has neither of these. */
function zonesIn(region: string): string[] {
  const where = new Intl.Locale('und', { region }) as {
    getTimeZones?: () => string[] | undefined;
    timeZones?: string[];
  };
  return where.getTimeZones?.() ?? where.timeZones ?? [];
}

/** By the time zone first, since many a browser speaks American English wherever it stands. */
export function ownCurrency(): string {
  const region =
    [...BY_REGION.keys()].find((one) => zonesIn(one).includes(ownTimeZone)) ??
    new Intl.Locale(navigator.language).maximize().region;
  return BY_REGION.get(region ?? '') ?? 'USD';
}
