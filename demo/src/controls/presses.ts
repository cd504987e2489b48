/**
 * A press often puts another button in the place of its own, as Pause for Train. The second half of
 * a double click, or a key that is held down, is not meant for that one.
 */
export function ignoreRepeatedPresses(): void {
  addEventListener('click', (event) => event.detail > 1 && ignore(event), { capture: true });
  addEventListener('keydown', (event) => event.repeat && event.key === 'Enter' && ignore(event), {
    capture: true,
  });
}

function ignore(event: Event): void {
  if (!(event.target instanceof Element) || !event.target.closest('button')) return;
  event.preventDefault();
  event.stopPropagation();
}
