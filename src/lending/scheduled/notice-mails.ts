import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Settings } from '../../core/config/settings.js';
import type { Language } from '../../core/languages/language.js';
import { findLanguage } from '../../core/languages/languages.js';
import { Composes, type QueuedMail } from '../../core/mail/composers.js';
import type { Message } from '../../core/mail/mail-transport.js';
import { HOLD_NOT_READY_MAIL, HOLD_READY_MAIL } from '../circulation/hold-shelf.js';
import { addDays, type Day } from '../policy/calendar.js';
import { PolicyService } from '../policy/policy.service.js';
import { READER_EMAIL } from '../records/reader-email.js';
import { LOANS_DUE_MAIL } from './notices.js';

/**
 * Names no book, so a mail that waits ties nobody to one. The loans or holds that it is about carry
 * its `noticeId` until they are returned, renewed or changed again; if none does any more, it is dropped.
 */
type Notice = QueuedMail<{ readerId: string; noticeId: string }>;

interface Item {
  title: string;
  barcode: string;
  day: Day;
  isNew: boolean | null;
}

const itemsIn = (table: string, day: string, condition: string): string => `
  SELECT (SELECT title FROM books WHERE id = book_id), (SELECT barcode FROM copies WHERE id = copy_id),
    ${day} AS day, notice_id = $2 AS "isNew"
  FROM ${table} WHERE reader_id = $1 AND ${condition} ORDER BY day, id`;

const WHY_NOT_READY = {
  queued: 'You keep your place in the queue, and we will write when another copy is ready.',
  expired: 'It was not collected in time. You can place a new hold.',
  cancelled: 'The library has cancelled the hold.',
};

// A line break in a title or a name could pass for the library's own words.
const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ');

interface Section {
  heading: string;
  /** Takes the title, the barcode and the day. */
  line: string;
  items: (Pick<Item, 'title'> & Partial<Item>)[];
}

function listOf({ heading, line, items }: Section, language: Language): string[] {
  const lines = items.map(
    ({ title, barcode = '', day = '' }) => `- ${language.say(line, oneLine(title), barcode, day)}`,
  );
  return items.length > 0 ? [[language.say(heading), ...lines].join('\n')] : [];
}

@Injectable()
export class NoticeMails {
  constructor(
    private readonly settings: Settings,
    private readonly policy: PolicyService,
  ) {}

  @Composes(HOLD_READY_MAIL)
  async holdReady(
    tx: EntityManager,
    { payload: { readerId, noticeId } }: Notice,
  ): Promise<Message | undefined> {
    const holds = await tx.query<Item[]>(itemsIn('holds', 'pickup_by', `state = 'ready'`), [
      readerId,
      noticeId,
    ]);
    if (!holds.some(({ isNew }) => isNew)) return undefined;
    return this.letter(tx, readerId, 'Your hold is ready to collect', [
      {
        heading: 'Waiting for you at the library:',
        line: '{0} ({1}), collect by {2}',
        items: holds,
      },
    ]);
  }

  @Composes(HOLD_NOT_READY_MAIL)
  async holdNotReady(
    tx: EntityManager,
    { payload: { readerId, noticeId } }: Notice,
  ): Promise<Message | undefined> {
    const [hold] = await tx.query<{ title: string; state: keyof typeof WHY_NOT_READY }[]>(
      `SELECT title, state FROM holds JOIN books ON books.id = book_id WHERE reader_id = $1 AND notice_id = $2`,
      [readerId, noticeId],
    );
    if (!hold) return undefined;
    return this.letter(tx, readerId, 'Your hold is no longer ready', [
      { heading: 'No longer waiting for you at the library:', line: '{0}', items: [hold] },
      WHY_NOT_READY[hold.state],
    ]);
  }

  @Composes(LOANS_DUE_MAIL)
  async loansDue(
    tx: EntityManager,
    { payload: { readerId, noticeId } }: Notice,
  ): Promise<Message | undefined> {
    const { policy, calendar, today } = await this.policy.moment();
    const loans = await tx.query<Item[]>(
      itemsIn('loans', 'due_date', `state = 'open' AND due_date <= $3`),
      [readerId, noticeId, addDays(today, policy.reminderDays)],
    );
    if (!loans.some(({ isNew }) => isNew)) return undefined;
    const late = loans.filter(({ day }) => day < today);
    // A reminder that goes out on a closed day does not become an overdue notice.
    const overdue = calendar.isOpen(today) || late.some(({ isNew }) => isNew) ? late : [];
    const soon = loans.filter(({ day }) => day >= today);
    return this.letter(
      tx,
      readerId,
      overdue.length > 0 ? 'Your library books are overdue' : 'Your library books are due soon',
      [
        { heading: 'Overdue:', line: '{0} ({1}), was due {2}', items: overdue },
        { heading: 'Due soon:', line: '{0} ({1}), due {2}', items: soon },
        'Please return or renew them.',
      ],
    );
  }

  /** In the reader's language, or else in that of the linked account. */
  private async letter(
    tx: EntityManager,
    readerId: string,
    subject: string,
    parts: (Section | string)[],
  ): Promise<Message | undefined> {
    const [reader] = await tx.query<
      { name: string; email: string | null; language: string | null }[]
    >(
      `SELECT name, ${READER_EMAIL} AS email, coalesce(language, (SELECT language FROM users WHERE users.id = user_id)) AS language
       FROM readers WHERE id = $1`,
      [readerId],
    );
    if (!reader?.email) return undefined;
    const language = findLanguage(reader.language) ?? this.settings.http.languages[0];
    const body = parts.flatMap((part) =>
      typeof part === 'string' ? language.say(part) : listOf(part, language),
    );
    return {
      to: reader.email,
      subject: language.say(subject),
      text: `${[language.say('Hello {0},', oneLine(reader.name)), ...body].join('\n\n')}\n`,
    };
  }
}
