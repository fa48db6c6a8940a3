import { cancelHold, type Reader, type ReaderOverview, readOverview } from '../lending/calls';
import { LoanActions } from '../lending/loan-actions';
import { Payment } from '../lending/payment';
import { Holds, Loans, ReaderBadges } from '../lending/reader-sections';
import { Link } from '../shell/router';
import { day, moment, money } from '../ui/format';
import { t } from '../ui/language';
import { Loaded, useAction, useLoad, useSettled } from '../ui/load';
import { Problem } from '../ui/states';
import type { Desk } from './desk';

function Receipt({ reader, loans }: ReaderOverview) {
  return (
    <div class="print-only">
      <h2>{t('Receipt for {0}', reader.name)}</h2>
      <p>{moment(new Date().toISOString())}</p>
      <ul>
        {loans.map(({ id, title, dueDate }) => (
          <li key={id}>{t('{0}: due {1}', title, day(dueDate))}</li>
        ))}
      </ul>
      <p>{t('Owed: {0}', money(reader.balance))}</p>
    </div>
  );
}

export function ReaderPanel({
  desk,
  reader: { id, name, card, group },
}: {
  desk: Desk;
  reader: Reader;
}) {
  // Once a run of scans is over, not for each of them.
  const latest = useSettled(desk.latest, 120);
  const load = useLoad(() => readOverview(id), [id, latest]);
  const { failure, run } = useAction();
  return (
    <>
      <section class="card no-print" aria-label={t('Open reader')}>
        <div class="heading">
          <div>
            <h2>{name}</h2>
            <p class="muted">
              {group && `${group} · `}
              <Link to={`/office/readers/${id}`}>{card}</Link>
            </p>
          </div>
          <button type="button" onClick={() => desk.close()}>
            {t('Close (Esc)')}
          </button>
        </div>
        <Loaded load={load}>
          {({ reader, loans, holds }) => (
            <>
              <ReaderBadges reader={reader} />
              <Payment reader={reader} onDone={(outcome) => desk.tell(outcome)} />
              <Loans rows={loans} action={(loan) => <LoanActions loan={loan} counter={desk} />} />
              <Holds
                rows={holds}
                action={(hold) => (
                  <button
                    type="button"
                    class="small"
                    onClick={() => run(() => cancelHold(hold.id).then(load.reload))}
                  >
                    {t('Cancel')}
                  </button>
                )}
              />
              <Problem failure={failure} />
              <div class="row">
                <button
                  type="button"
                  disabled={loans.length === 0}
                  onClick={() => loans.forEach((loan) => desk.renew(loan))}
                >
                  {t('Renew all')}
                </button>
                <button type="button" onClick={() => print()}>
                  {t('Print receipt')}
                </button>
              </div>
            </>
          )}
        </Loaded>
      </section>
      {load.value && <Receipt {...load.value} />}
    </>
  );
}
