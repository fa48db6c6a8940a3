import type { Schemas } from '../api/client';
import { Button } from '../ui/button';
import { t } from '../ui/language';
import { OrderedList } from '../ui/ordered-list';

export type SourceName = NonNullable<Schemas['ChangeLibrary']['isbnSources']>[number];

const SOURCES: Record<SourceName, string> = {
  openlibrary: 'Open Library',
  loc: 'Library of Congress',
  dnb: 'Deutsche Nationalbibliothek',
  k10plus: 'K10plus',
  bnf: 'Bibliothèque nationale de France',
};

interface IsbnSourcesProps {
  chosen: SourceName[];
  /** Those that the settings impose. */
  fixed?: string[];
  onChange: (chosen: SourceName[]) => void;
}

export function IsbnSources({ chosen, fixed, onChange }: IsbnSourcesProps) {
  const others = (Object.keys(SOURCES) as SourceName[]).filter((name) => !chosen.includes(name));
  return (
    <fieldset class="stack">
      <legend>{t('Where an ISBN is looked up, in this order')}</legend>
      {(fixed ?? chosen).length === 0 && <p>{t('Nowhere.')}</p>}
      {fixed ? (
        <p>
          {fixed.join(', ')} <small>{t('Whoever looks after this computer has set that.')}</small>
        </p>
      ) : (
        <>
          <OrderedList items={chosen} nameOf={(name) => SOURCES[name]} onChange={onChange} />
          <div class="row">
            {others.map((name) => (
              <Button key={name} class="small" onClick={() => onChange([...chosen, name])}>
                + {SOURCES[name]}
              </Button>
            ))}
          </div>
        </>
      )}
    </fieldset>
  );
}
