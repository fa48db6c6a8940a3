import { api, bodyOf } from '../api/client';
import { type Reader, setToPrint } from '../lending/calls';
import { Check, Field, type Option, Select } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { languages, t } from '../ui/language';
import { ClassField } from './class-field';

export function ReaderForm({
  reader,
  onSaved,
}: {
  reader?: Reader;
  onSaved: (reader: Reader) => void;
}) {
  const save = async (text: TextOf): Promise<void> => {
    const body = {
      name: text('name'),
      card: text('card'),
      group: text('group'),
      category: text('category'),
      expiresOn: text('expiresOn'),
      blocked: text('blocked'),
      note: text('note'),
      language: text('language'),
      // Left out, the address goes on following the linked account.
      email: text('email') === (reader?.email ?? '') ? undefined : text('email'),
      username: text('unlink') ? null : text('username') || undefined,
    };
    const saved = await bodyOf(
      reader
        ? api.PATCH('/api/v1/readers/{id}', { params: { path: { id: reader.id } }, body })
        : api.POST('/api/v1/readers', { body }),
    );
    // A card that was made here is on no paper yet.
    if (!body.card) await setToPrint({ readerIds: [saved.id], toPrint: true });
    onSaved(saved);
  };
  const stored = (
    name: 'name' | 'card' | 'group' | 'category' | 'email' | 'expiresOn' | 'blocked' | 'note',
  ) => ({ name, defaultValue: reader?.[name] ?? '', autocomplete: 'off' });
  return (
    <Form submit={t('Save')} onSubmit={save}>
      <div class="fields">
        <Field label={t('Name')} {...stored('name')} required />
        <Field
          label={t('Card')}
          hint={
            reader
              ? t('A new card keeps the loans.')
              : t('Left blank, one is made, and waits under Printing.')
          }
          takesScan
          {...stored('card')}
        />
        <ClassField label={t('Class')} key={reader?.group} {...stored('group')} />
        <Field
          label={t('Category')}
          hint={t("Chooses the policy's rule.")}
          {...stored('category')}
        />
        <Field label={t('E-mail address')} type="email" key={reader?.email} {...stored('email')} />
        <Field label={t("Card's last day")} type="date" {...stored('expiresOn')} />
        <Field
          label={t('Blocked because')}
          hint={t('The reader can see this.')}
          {...stored('blocked')}
        />
        <Field label={t('Note')} hint={t('For the desk alone.')} {...stored('note')} />
        <Select
          label={t('Language of mails')}
          name="language"
          chosen={reader?.language ?? ''}
          options={[
            ['', t("The library's")],
            ...languages.map(({ tag, name }): Option => [tag, name]),
          ]}
        />
        {reader?.userId ? (
          <Check label={t('Unlink the account {0}', reader.username ?? '')} name="unlink" />
        ) : (
          <Field
            label={t('Username')}
            hint={t("Links the reader's account.")}
            name="username"
            autocomplete="off"
          />
        )}
      </div>
    </Form>
  );
}
