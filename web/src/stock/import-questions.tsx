import { t } from '../ui/language';
import { Notice } from '../ui/states';
import { type Answers, keyOfQuestion, type Question, withChoices } from './choices';
import type { ImportField, Report } from './upload';

export const unanswered = ({ problems }: Report, { accepted }: Answers): Question[] =>
  problems.flatMap(({ question }) =>
    question && !accepted.includes(keyOfQuestion(question)) ? question : [],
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
    const label = fields.find(({ name }) => name === choice.field)?.label ?? '';
    return (
      <button type="button" onClick={() => onAnswer(withChoices(answers, proposal))}>
        {t('Read "{0}" as "{1}"', heading?.length ? heading : choice.column, label)}
      </button>
    );
  };
  const accept = (question: Question): void =>
    onAnswer({ ...answers, accepted: [...answers.accepted, keyOfQuestion(question)] });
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
