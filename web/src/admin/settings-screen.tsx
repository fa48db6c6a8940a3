import { useRef, useState } from 'preact/hooks';
import { api, bodyOf, type Schemas } from '../api/client';
import { library, readLibrary } from '../api/library';
import { Link, useLeaveWarning } from '../shell/router';
import { Check, Select } from '../ui/field';
import { Form, type TextOf } from '../ui/form';
import { t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Notice } from '../ui/states';
import { UNSAVED } from '../ui/unsaved-edits';
import { IsbnSources, type SourceName } from './isbn-sources';
import { LibraryName, WhoMaySearch } from './library-fields';

function SettingsForm({ stored }: { stored: Schemas['Library'] }) {
  const [isSaved, setSaved] = useState(false);
  const saved = useRef(stored);
  const [sources, setSources] = useState((stored.isbnSources ?? []) as SourceName[]);
  useLeaveWarning(() =>
    sources.join() === saved.current.isbnSources?.join() ? undefined : UNSAVED,
  );
  const save = async (text: TextOf): Promise<void> => {
    // Only a switch that was moved is sent, since it rewrites access rules.
    const moved = (name: 'publicCatalogue' | 'registration') =>
      text(name) === String(saved.current[name]) ? undefined : text(name) === 'true';
    const body = {
      name: text('name'),
      publicCatalogue: moved('publicCatalogue'),
      registration: moved('registration'),
      backups: Boolean(text('backups')),
      isbnSources: sources,
    };
    library.value = saved.current = await bodyOf(api.PUT('/api/v1/library', { body }));
    setSaved(true);
  };
  return (
    <div class="card" onInput={() => setSaved(false)}>
      <Form submit={t('Save')} onSubmit={save}>
        <LibraryName stored={stored} />
        <WhoMaySearch stored={stored} />
        <Select
          label={t('Who may create an account')}
          name="registration"
          chosen={String(stored.registration)}
          options={[
            ['false', t('Only staff, for others')],
            ['true', t('Anyone')],
          ]}
        />
        <Check
          label={t('Make a backup each night')}
          name="backups"
          defaultChecked={stored.backups}
        />
        <IsbnSources
          chosen={sources}
          fixed={stored.fixedIsbnSources}
          onChange={(chosen) => {
            setSources(chosen);
            setSaved(false);
          }}
        />
      </Form>
      {isSaved && <Notice tone="good">{t('Saved.')}</Notice>}
    </div>
  );
}

export default function SettingsScreen() {
  // Read afresh: saving what an older answer said would undo a colleague's change.
  const load = useLoad(readLibrary, []);
  return (
    <Page title={t('Settings')} isNarrow>
      <Loaded load={load}>
        {(stored) => (
          <>
            <SettingsForm stored={stored} />
            <p class="muted">
              {stored.sendsMail
                ? t('The library sends mail.')
                : t(
                    'The library sends no mail, so readers get no reminders. Whoever looks after this computer can set that up.',
                  )}
            </p>
            <p>
              <Link to="/office/policy">
                {t('The time zone and the currency are part of the policy.')}
              </Link>
            </p>
          </>
        )}
      </Loaded>
    </Page>
  );
}
