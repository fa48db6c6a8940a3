import { Button } from './button';
import { t } from './language';

interface OrderedListProps<T> {
  items: T[];
  nameOf: (item: T) => string;
  onChange: (items: T[]) => void;
}

/** Each item can be moved up, or taken out. */
export function OrderedList<T>({ items, nameOf, onChange }: OrderedListProps<T>) {
  return (
    <ol class="ordered">
      {items.map((item, at) => {
        const others = items.toSpliced(at, 1);
        return (
          <li key={at}>
            <div class="heading">
              <span>{nameOf(item)}</span>
              <div class="row">
                {at > 0 && (
                  <Button
                    class="small"
                    aria-label={t('Move {0} up', nameOf(item))}
                    onClick={() => onChange(others.toSpliced(at - 1, 0, item))}
                  >
                    ↑
                  </Button>
                )}
                <Button
                  class="small"
                  aria-label={t('Take {0} out', nameOf(item))}
                  onClick={() => onChange(others)}
                >
                  ×
                </Button>
              </div>
            </div>
          </li>
        );
      })}
    </ol>
  );
}
