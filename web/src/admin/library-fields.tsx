import type { Schemas } from '../api/client';
import { Field, Select } from '../ui/field';
import { t } from '../ui/language';

export const LibraryName = ({ stored }: { stored?: Schemas['Library'] }) => (
  <Field
    label={t("The library's name")}
    hint={t('It appears on the pages, the mails and the cards.')}
    name="name"
    defaultValue={stored?.name ?? ''}
    maxLength={100}
    autocomplete="off"
    required
  />
);

export const WhoMaySearch = ({ stored }: { stored?: Schemas['Library'] }) => (
  <Select
    label={t('Who may search the catalogue')}
    name="publicCatalogue"
    chosen={String(stored?.publicCatalogue ?? false)}
    options={[
      ['false', t('Only people who log in')],
      ['true', t('Anyone')],
    ]}
  />
);
