import { Calendar } from '../policy/calendar.js';
import { DateReader } from './days.js';

const calendar = new Calendar({ timeZone: 'Asia/Tokyo', closedWeekdays: [], closedDates: [] });

function readColumn(...cells: string[]) {
  const dates = new DateReader(calendar);
  const readings = cells.map((cell) => dates.read(cell));
  return readings.map((one) => one?.[dates.order()]);
}

it.each([
  '2027-03-04',
  '2027/3/4',
  '2027-03-04 23:59:00',
  '2027-03-03T20:00:00.000Z',
  '20270304',
  '2027年3月4日',
  '116/03/04',
  '1160304',
  '民國116年3月4日',
  '2570-03-04',
  '4\u00a0March\u00a02027',
  '46450',
  '4 March 2027',
  'Thursday, March 4th, 2027',
  '04-Mar-27',
  '4. März 2027',
  '4 de marzo de 2027',
  '4 марта 2027',
])('needs no order to read %s', (cell) => {
  expect(readColumn(cell)).toEqual(['2027-03-04']);
});

it.each(['soon', '31/02/2027', '3/2027', '2027-13-01', '1/1/1', '1 2 3 4', '2027-99-99T00:00Z'])(
  'takes %s for no date',
  (cell) => {
    expect(readColumn(cell)).toEqual([undefined]);
  },
);

it('lets one date settle the order of the whole column', () => {
  expect(readColumn('03/04/2027', '13.4.27')).toEqual(['2027-04-03', '2027-04-13']);
  expect(readColumn('03/04/2027', '4/13/27 11:59 PM')).toEqual(['2027-03-04', '2027-04-13']);
  expect(readColumn('04/04/2027')).toEqual(['2027-04-04']);
});

it('refuses a column that fits both orders, or neither, and names the option', () => {
  expect(() => readColumn('03/04/2027', '2027-04-13')).toThrow(/dateOrder=dayFirst/);
  expect(() => readColumn('13/04/2027', '04/13/2027')).toThrow(/dateOrder=dayFirst/);
});
