import { useRef, useState } from 'preact/hooks';
import { PrintLabels } from '../printing/print-form';
import { useLeaveWarning } from '../shell/router';
import { t } from '../ui/language';
import { useAction, useLoad } from '../ui/load';
import { Notice, Problem } from '../ui/states';
import {
  keyOfFile,
  NO_ANSWERS,
  NO_OPTIONS,
  type Options,
  recall,
  remember,
  toOption,
  withChoices,
} from './choices';
import { ColumnChoices } from './column-choices';
import { FileOptions } from './file-options';
import { Questions, unanswered } from './import-questions';
import { ImportReport } from './import-report';
import { type ImportField, type Kind, type Report, upload } from './upload';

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

interface FileImportProps {
  kind: Kind;
  file: File;
  fields: ImportField[];
  onImported: (id: string | null) => void;
}

/** A dry run first, and again after each correction. */
export function FileImport({ kind, file, fields, onImported }: FileImportProps) {
  const [answers, setAnswers] = useState(NO_ANSWERS);
  const [options, setOptions] = useState(NO_OPTIONS);
  const [isRecalled, setRecalled] = useState(false);
  const [sent, setSent] = useState(0);
  const [done, setDone] = useState<Report>();
  // The last report that came, so that a choice which fails can be changed back.
  const seen = useRef<{ key?: string; report: Report }>(undefined);
  const query = { ...options, columns: toOption(answers.columns) };
  const wanted = JSON.stringify(query);
  const trial = useLoad(async () => {
    const report = await upload(
      kind,
      file,
      { ...query, dryRun: 'true', askColumns: 'true' },
      setSent,
    );
    const key = seen.current?.key ?? keyOfFile(kind, report);
    const earlier = !seen.current && recall(key);
    seen.current = { key, report };
    if (earlier) {
      setAnswers(earlier);
      setRecalled(true);
    }
    return { wanted, report };
  }, [wanted]);
  const { isBusy, failure, run } = useAction();
  const save = () =>
    run(async () => {
      const report = await upload(kind, file, query, setSent);
      remember(seen.current?.key, answers);
      setDone(report);
      onImported(report.importId);
    });
  const startAfresh = (): void => {
    setAnswers(NO_ANSWERS);
    setRecalled(false);
  };
  const changeOptions = (changed: Options): void => {
    // Another sheet has other columns.
    if (changed.sheet !== options.sheet) {
      seen.current = undefined;
      startAfresh();
    }
    setOptions(changed);
  };

  useLeaveWarning(
    !done && !isRecalled && answers !== NO_ANSWERS
      ? t('This file is not imported yet. Leave all the same?')
      : undefined,
  );

  const labels = LABELS[kind];
  if (done) {
    return (
      <section class="card">
        <h2>{file.name}</h2>
        <ImportReport report={done} fields={fields} />
        {labels && done.importId && done.created > 0 && (
          <PrintLabels of={labels} filter={{ importId: done.importId }} />
        )}
      </section>
    );
  }
  const tried = trial.value?.wanted === wanted ? trial.value.report : undefined;
  const report = trial.value?.report ?? seen.current?.report;
  const isOpen = tried && unanswered(tried, answers).length > 0;
  return (
    <section class="card">
      <h2>{file.name}</h2>
      <Problem failure={failure ?? trial.failure} />
      {report?.layout && <p class="muted">{t('Recognised as: {0}', report.layout)}</p>}
      {isRecalled && (
        <Notice tone="info">
          <p>{t('Your answers for an earlier file with these headings were used.')}</p>
          <button type="button" class="small" onClick={startAfresh}>
            {t('Ask me again')}
          </button>
        </Notice>
      )}
      {tried && (
        <Questions report={tried} fields={fields} answers={answers} onAnswer={setAnswers} />
      )}
      {report && (
        <ColumnChoices
          report={report}
          fields={fields}
          onChoose={(choice) => setAnswers(withChoices(answers, [choice]))}
        />
      )}
      {(report ?? trial.failure) && (
        <FileOptions kind={kind} report={report} options={options} onChange={changeOptions} />
      )}
      {trial.value && (
        <ImportReport
          report={trial.value.report}
          fields={fields}
          asked={unanswered(trial.value.report, answers)}
        />
      )}
      {(isBusy ?? (!tried && !trial.failure)) && <Progress sent={sent} />}
      <div class="row">
        <button
          type="button"
          class="primary"
          disabled={!tried || Boolean(isOpen) || isBusy}
          onClick={save}
        >
          {t('Import')}
        </button>
        {isOpen && <span class="muted">{t('First answer the questions above.')}</span>}
      </div>
    </section>
  );
}
