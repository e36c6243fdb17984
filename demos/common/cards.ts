export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...content: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

/** A titled box beside the scene, for a demo's charts and scores. Returns where its content goes. */
export function addCard(title: string): HTMLElement {
  const content = element('div');
  const card = Object.assign(element('section', element('h2', title), content), { ariaLabel: title });
  document.querySelector('#cards')!.append(card);
  return content;
}

/** Calls `refresh` a few times a second, once the demo runs: slower than the frames, so that digits can be read. */
export function keepFresh(refresh: () => unknown): void {
  const repeat = async (): Promise<void> => {
    if (document.body.classList.contains('running')) await refresh();
    setTimeout(repeat, 150);
  };
  void repeat();
}
