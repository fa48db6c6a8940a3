import type { ButtonHTMLAttributes } from 'preact';

/** One that submits no form. */
export const Button = (props: ButtonHTMLAttributes) => <button type="button" {...props} />;
