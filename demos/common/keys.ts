import { element } from './cards.js';

/** The keys that are held, by `KeyboardEvent.code`. */
export class Keys {
  private readonly held = new Set<string>();

  /** `labels` gives the keys that a demo uses, each with its label on a button for touch screens. */
  constructor(labels: Record<string, string>) {
    addEventListener(
      'keydown',
      (event) => {
        if (!(event.code in labels) || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        this.held.add(event.code);
      },
      { capture: true },
    );
    addEventListener('keyup', ({ code }) => this.held.delete(code), { capture: true });
    addEventListener('blur', () => this.held.clear());

    const buttons = Object.entries(labels).map(([code, label]) =>
      Object.assign(element('button', label), {
        onpointerdown: () => this.held.add(code),
        onpointerup: () => this.held.delete(code),
        onpointerleave: () => this.held.delete(code),
      }),
    );
    document.querySelector('main')!.append(Object.assign(element('div', ...buttons), { className: 'keys' }));
  }

  has(code: string): boolean {
    return this.held.has(code);
  }

  /** -1, 0 or 1. */
  axis(less: string, more: string): number {
    return Number(this.has(more)) - Number(this.has(less));
  }
}
