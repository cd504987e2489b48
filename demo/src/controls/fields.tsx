import type { ComponentChildren, JSX } from 'preact';
import { useId, useState } from 'preact/hooks';

interface FieldProps<Value> {
  label: string;
  hint?: string;
  value: Value;
  onChange: (value: Value) => void;
}

interface FrameProps extends Pick<FieldProps<never>, 'label' | 'hint'> {
  children: (attributes: { id: string; 'aria-describedby'?: string }) => ComponentChildren;
}

export function Field({ label, hint, children }: FrameProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

type Options<Value> = readonly (readonly [value: Value, text: string])[];

export function Select<const Value>(
  props: FieldProps<Value> & { options: Options<NoInfer<Value>> },
): JSX.Element {
  const { options, value, onChange } = props;
  return (
    <Field {...props}>
      {(attributes) => (
        <select
          {...attributes}
          value={options.findIndex(([one]) => one === value)}
          onChange={({ currentTarget }) => onChange(options[currentTarget.selectedIndex][0])}
        >
          {options.map(([, text], at) => (
            <option key={at} value={at}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface TextProps extends FieldProps<string> {
  placeholder?: string;
  numeric?: boolean;
  invalid?: boolean;
  /** Reports the text when it is finished, not at each key. */
  lazy?: boolean;
}

export function TextField(props: TextProps): JSX.Element {
  const { value, onChange, placeholder, numeric, invalid, lazy } = props;
  const [draft, setDraft] = useState<string>();
  const finish = (text: string): void => {
    if (lazy) onChange(text);
    setDraft(undefined);
  };
  return (
    <Field {...props}>
      {(attributes) => (
        <input
          {...attributes}
          type="text"
          value={draft ?? value}
          onInput={({ currentTarget }) => (lazy ? setDraft : onChange)(currentTarget.value)}
          onChange={({ currentTarget }) => finish(currentTarget.value)}
          inputMode={numeric ? 'numeric' : undefined}
          autocomplete="off"
          spellcheck={false}
          placeholder={placeholder}
          aria-invalid={invalid}
        />
      )}
    </Field>
  );
}

export function Checkbox({ label, hint, value, onChange }: FieldProps<boolean>): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label class="tick">
        <input
          type="checkbox"
          checked={value}
          aria-describedby={hint && id}
          onChange={({ currentTarget }) => onChange(currentTarget.checked)}
        />
        <bdi>{label}</bdi>
      </label>
      {hint && <small id={id}>{hint}</small>}
    </div>
  );
}

export function Segments<const Value>(
  props: FieldProps<Value> & { options: Options<NoInfer<Value>>; disabled?: readonly Value[] },
): JSX.Element {
  const { label, hint, options, value, onChange, disabled } = props;
  const name = useId();
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      <div class="segments">
        {options.map(([one, text]) => (
          <label key={text}>
            <input
              type="radio"
              name={name}
              checked={one === value}
              disabled={disabled?.includes(one)}
              onChange={() => onChange(one)}
            />
            {text}
          </label>
        ))}
      </div>
      {hint && <small>{hint}</small>}
    </fieldset>
  );
}
