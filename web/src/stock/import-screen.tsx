import { useState } from 'preact/hooks';
import { api, bodyOf } from '../api/client';
import { PrintLabels } from '../lending/print-labels';
import { t } from '../ui/language';
import { useAction, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Problem } from '../ui/states';
import { ColumnChoices, NO_CHOICES, optionsOf } from './column-choices';
import { ImportHistory } from './import-history';
import { ImportReport } from './import-report';
import { type Kind, KINDS, type Report, upload } from './upload';

const LABELS = {
  copies: 'copies/labels',
  readers: 'readers/cards',
  books: undefined,
  loans: undefined,
} as const;

const Progress = ({ sent }: { sent: number }) => (
  <label class="field" aria-live="polite">
    {sent < 1
      ? t('Sending the file: {0}%', Math.round(sent * 100))
      : t('The file is sent, and is being read…')}
    <progress value={sent < 1 ? sent : undefined} />
  </label>
);

/** A dry run first, and again after each correction. */
function FileImport({
  kind,
  file,
  onImported,
}: {
  kind: Kind;
  file: File;
  onImported: (id: string | null) => void;
}) {
  const [choices, setChoices] = useState(NO_CHOICES);
  const [sent, setSent] = useState(0);
  const [done, setDone] = useState<Report>();
  const trial = useLoad(
    async () => ({
      choices,
      report: await upload(kind, file, { ...optionsOf(choices), dryRun: 'true' }, setSent),
    }),
    [choices],
  );
  const known = useLoad(() => bodyOf(api.GET('/api/v1/imports/fields')), []);
  const fields = known.value?.filter((field) => field.kind === kind) ?? [];
  const { isBusy, failure, run } = useAction();
  const save = () =>
    run(async () => {
      const report = await upload(kind, file, optionsOf(choices), setSent);
      setDone(report);
      onImported(report.importId);
    });
  const isTried = trial.value?.choices === choices;
  const labels = LABELS[kind];
  return (
    <section class="card">
      <h2>{file.name}</h2>
      {done ? (
        <>
          <ImportReport report={done} fields={fields} />
          {labels && done.importId && done.created > 0 && (
            <PrintLabels of={labels} filter={{ importId: done.importId }} />
          )}
        </>
      ) : (
        <>
          <Problem failure={failure ?? trial.failure ?? known.failure} />
          {trial.value && <ImportReport report={trial.value.report} fields={fields} />}
          {(trial.value ?? trial.failure) && (
            <ColumnChoices
              kind={kind}
              fields={fields}
              report={trial.value?.report}
              choices={choices}
              onChange={setChoices}
            />
          )}
          {(isBusy ?? (!isTried && !trial.failure)) && <Progress sent={sent} />}
          <div class="row">
            <button type="button" class="primary" disabled={!isTried || isBusy} onClick={save}>
              {t('Import')}
            </button>
          </div>
        </>
      )}
    </section>
  );
}

export default function ImportScreen() {
  const [kind, setKind] = useState<Kind>('copies');
  const [chosen, setChosen] = useState<{ file: File; at: number }>();
  const [latest, setLatest] = useState<string | null>();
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
        <div class="field">
          <label for="kind">{t('The file holds')}</label>
          <select
            id="kind"
            value={kind}
            onChange={(event) => setKind(event.currentTarget.value as Kind)}
          >
            {Object.entries(KINDS).map(([value, { name }]) => (
              <option key={value} value={value}>
                {name}
              </option>
            ))}
          </select>
        </div>
        <div class="field">
          <label for="file">{t('Drop a file here, or choose one')}</label>
          <input id="file" type="file" onChange={(event) => choose(event.currentTarget.files)} />
          <small>
            {t('A spreadsheet, CSV or MARC. You see what it would do before anything is saved.')}
          </small>
        </div>
      </div>
      {chosen && (
        <FileImport
          key={`${kind} ${chosen.at}`}
          kind={kind}
          file={chosen.file}
          onImported={setLatest}
        />
      )}
      <ImportHistory latest={latest} />
    </Page>
  );
}
