import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { place } from '../shell/router';
import { Select } from '../ui/field';
import { t } from '../ui/language';
import { useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Problem } from '../ui/states';
import { KnownHeadings } from './column-choices';
import { FileImport } from './file-import';
import { ImportHistory } from './import-history';
import { type Kind, KINDS } from './upload';

export default function ImportScreen() {
  const [kind, setKind] = useState<Kind>(
    place.peek().query.get('kind') === 'readers' ? 'readers' : 'copies',
  );
  const [chosen, setChosen] = useState<{ file: File; at: number }>();
  const [latest, setLatest] = useState<string | null>();
  const known = useLoad(() => bodyOf(api.GET('/api/v1/imports/fields')), []);
  const fields = known.value?.filter((field) => field.kind === kind) ?? [];
  const choose = (files?: FileList | null): void => {
    if (files?.[0]) setChosen({ file: files[0], at: Date.now() });
  };
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    choose(event.dataTransfer?.files);
  };
  return (
    <Page title={t('Import')}>
      <div class="card drop" onDragOver={(event) => event.preventDefault()} onDrop={drop}>
        <Select
          label={t('The file holds')}
          options={Object.entries(KINDS).map(([value, { name }]) => [value, name])}
          chosen={kind}
          onChange={(event) => setKind(event.currentTarget.value as Kind)}
        />
        <div class="field">
          <label for="file">{t('Drop a file here, or choose one')}</label>
          <input id="file" type="file" onChange={(event) => choose(event.currentTarget.files)} />
          <small>
            {t('A spreadsheet, CSV or MARC. You see what it would do before anything is saved.')}
          </small>
        </div>
      </div>
      <Problem failure={known.failure} retry={known.reload} />
      {chosen && (
        <FileImport
          key={`${kind} ${chosen.at}`}
          kind={kind}
          file={chosen.file}
          fields={fields}
          onImported={setLatest}
        />
      )}
      <ImportHistory latest={latest} />
      <KnownHeadings fields={fields} />
    </Page>
  );
}
