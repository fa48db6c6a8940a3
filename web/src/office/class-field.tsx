import type { InputHTMLAttributes } from 'preact';
import { readClasses } from '../lending/calls';
import { Field } from '../ui/field';
import { useLoad } from '../ui/load';

/** Suggests the classes that there are. */
export function ClassField(props: { label: string; hint?: string } & InputHTMLAttributes) {
  const classes = useLoad(readClasses, []).value ?? [];
  return (
    <Field
      maxLength={100}
      autocomplete="off"
      suggestions={classes.map(({ group }) => group)}
      {...props}
    />
  );
}
