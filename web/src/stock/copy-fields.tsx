import { api, bodyOf, type Schemas } from '../api/client';
import { setToPrint } from '../lending/calls';
import type { Outcome } from '../lending/outcomes';
import { Field } from '../ui/field';
import type { TextOf } from '../ui/form';
import { fromDecimal } from '../ui/format';
import { t } from '../ui/language';

export const shelvingIn = (text: TextOf) => ({
  callNumber: text('callNumber'),
  location: text('location'),
  type: text('type'),
  price: fromDecimal(text('price')),
});

export type ShelvingField = keyof ReturnType<typeof shelvingIn>;

/** `propsOf` gives each field its value. */
export const ShelvingFields = ({ propsOf }: { propsOf: (name: ShelvingField) => object }) => (
  <>
    <Field label={t('Shelf mark')} name="callNumber" maxLength={100} {...propsOf('callNumber')} />
    <Field label={t('Location')} name="location" maxLength={100} {...propsOf('location')} />
    <Field
      label={t('Type')}
      hint={t("Chooses the policy's rule.")}
      name="type"
      maxLength={100}
      {...propsOf('type')}
    />
    <Field label={t('Price')} name="price" type="number" step="any" {...propsOf('price')} />
  </>
);

/** A copy whose barcode is made has no label yet, so it joins the print queue. */
export async function addCopy(
  body: Schemas['CreateCopy'],
): Promise<{ id: string; outcome: Outcome }> {
  const { id, barcode, title, warnings = [] } = await bodyOf(api.POST('/api/v1/copies', { body }));
  if (!body.barcode) await setToPrint({ copyIds: [id], toPrint: true });
  const details = [
    title,
    ...(body.barcode ? [] : [t('Its label waits under Printing.')]),
    ...warnings,
  ];
  return {
    id,
    outcome: {
      tone: warnings.length > 0 ? 'warn' : 'good',
      headline: t('Added the copy {0}', barcode),
      details,
    },
  };
}
