import { t } from '../ui/language';
import { Notice } from '../ui/states';
import { type Answers, IGNORE, keyOfQuestion, type Question, withChoices } from './choices';
import type { ImportField, Report } from './upload';

export const unanswered = (report: Report, { accepted }: Answers): Question[] =>
  report.problems.flatMap(({ question }) =>
    question && !accepted.includes(keyOfQuestion(question, report)) ? question : [],
  );

interface QuestionsProps {
  report: Report;
  fields: ImportField[];
  answers: Answers;
  onAnswer: (answers: Answers) => void;
}

export function Questions({ report, fields, answers, onAnswer }: QuestionsProps) {
  const offer = ({ proposal }: Question) => {
    const choice = proposal.at(-1);
    if (!choice) return null;
    const { heading } = report.fileColumns.find(({ column }) => column === choice.column) ?? {};
    const name = heading?.length ? heading : choice.column;
    const label = fields.find((field) => field.name === choice.field)?.label ?? '';
    return (
      <button type="button" onClick={() => onAnswer(withChoices(answers, proposal))}>
        {choice.field === IGNORE
          ? t('Do not read "{0}"', name)
          : t('Read "{0}" as "{1}"', name, label)}
      </button>
    );
  };
  const accept = (question: Question): void =>
    onAnswer({ ...answers, accepted: [...answers.accepted, keyOfQuestion(question, report)] });
  return (
    <>
      {unanswered(report, answers).map((question) => (
        <Notice key={question.text} tone="warn">
          <p>{question.text}.</p>
          <div class="row">
            {offer(question)}
            {question.reason === 'columnMissing' ? (
              <span>{t('Choose the column in the table below.')}</span>
            ) : (
              <button type="button" onClick={() => accept(question)}>
                {t('Leave it so')}
              </button>
            )}
          </div>
        </Notice>
      ))}
    </>
  );
}
