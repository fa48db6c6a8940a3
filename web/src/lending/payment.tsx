import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { api, Failure, type Schemas } from '../api/client';
import { Button } from '../ui/button';
import { Field } from '../ui/field';
import { fromDecimal, money, toDecimal } from '../ui/format';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { sound } from '../ui/sound';
import { Notice, Problem } from '../ui/states';
import { newKey, type Reader } from './calls';
import type { Outcome } from './outcomes';

type Kind = Schemas['EnterFee']['kind'];

interface PaymentProps {
  reader: Reader;
  /** Offers a charge too, such as for damage. */
  mayCharge?: boolean;
  onDone: (outcome: Outcome) => void;
}

/** It is no form, so that no Enter pays anything. */
export function Payment({ reader: { id, name, balance }, mayCharge, onDone }: PaymentProps) {
  const [typed, setTyped] = useState('');
  const [hasTakenScan, setTakenScan] = useState(false);
  const known = useRef(0);
  useEffect(() => {
    // Not for what is left after a payment, which a second click would then take.
    if (Math.abs(balance) > Math.abs(known.current) || balance * known.current < 0)
      setTyped(toDecimal(Math.abs(balance)));
    known.current = balance;
  }, [balance]);
  // A scanner that is as slow as a person gets this far.
  const catchScan = (event: KeyboardEvent): void => {
    setTakenScan(event.key === 'Enter');
    if (event.key !== 'Enter') return;
    setTyped('');
    sound('bad');
    document.getElementById('scan')?.focus();
  };
  const key = useMemo(newKey, [typed]);
  const { failure, run } = useAction();
  const button = (kind: Kind, words: string, done: string) => {
    const enter = async (): Promise<void> => {
      const amount = fromDecimal(typed) ?? 0;
      if (amount <= 0) throw Failure.saying(t('Enter an amount above zero.'));
      await api.POST('/api/v1/readers/{id}/fees', {
        params: { path: { id }, header: { 'Idempotency-Key': key } },
        body: { kind, amount },
      });
      setTyped('');
      onDone({ tone: 'good', headline: `${done} ${money(amount)}`, details: [name] });
    };
    return (
      <Button disabled={!typed} onClick={() => run(enter)}>
        {words}
      </Button>
    );
  };
  if (balance === 0 && !mayCharge) return null;
  return (
    <>
      <div class="row payment">
        <Field
          label={t('Amount')}
          type="number"
          min="0"
          step="any"
          value={typed}
          onKeyDown={catchScan}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        {balance > 0 && button('payment', t('Take payment'), t('Paid'))}
        {balance > 0 && button('waiver', t('Waive'), t('Waived'))}
        {balance < 0 && button('refund', t('Pay it back'), t('Refunded'))}
        {mayCharge && button('charge', t('Add a charge'), t('Charged'))}
      </div>
      {hasTakenScan && (
        <Notice tone="bad">{t('Enter pays nothing. If that was a scan, scan it again.')}</Notice>
      )}
      <Problem failure={failure} />
    </>
  );
}
