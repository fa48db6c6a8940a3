const GIVEN_NAMES = ['Ada', 'Ben', 'Chloé', 'Dev', 'Elif', 'Finn', 'Grace', 'Hugo'];
const FAMILY_NAMES = ['Okafor', 'Lindqvist', 'García', 'Chen', 'Novak', 'Patel', 'Byrne'];

/** Made-up pupils in three classes. None has an address, so no mail is ever sent. */
export const PUPILS = Array.from({ length: 24 }, (_, at) => ({
  name: `${GIVEN_NAMES[at % GIVEN_NAMES.length] ?? ''} ${FAMILY_NAMES[at % FAMILY_NAMES.length] ?? ''}`,
  card: `P${String(at + 1).padStart(4, '0')}`,
  group: ['5A', '5B', '6A'][at % 3],
  category: 'pupil',
}));

export const POLICY = {
  closedWeekdays: ['saturday', 'sunday'],
  maxOwed: 500,
  rules: [{ loanDays: 14, maxLoans: 4, finePerDay: 10, graceDays: 1, maxFine: 300 }],
};
