import { useRef } from 'preact/hooks';
import { Button } from './button';

interface PictureButtonProps {
  label: string;
  /** Opens a phone's camera straight away. */
  capture?: boolean;
  onPicked: (picture: File) => void;
}

export function PictureButton({ label, capture, onPicked }: PictureButtonProps) {
  const input = useRef<HTMLInputElement>(null);
  const pick = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const picture = currentTarget.files?.[0];
    currentTarget.value = '';
    if (picture) onPicked(picture);
  };
  return (
    <>
      <Button onClick={() => input.current?.click()}>{label}</Button>
      <input
        ref={input}
        type="file"
        accept="image/*"
        capture={capture ? 'environment' : undefined}
        hidden
        onChange={pick}
      />
    </>
  );
}
