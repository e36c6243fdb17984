/// <reference types="vite/client" />
import highlighter from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import 'highlight.js/styles/github-dark.css';
import { element } from './cards.js';

const SOURCES = import.meta.glob<string>(['../*/*.ts', '!../{common,models,spectral-bench}/*'], {
  query: '?raw',
  import: 'default',
  eager: true,
});

highlighter.registerLanguage('typescript', typescript);

/** Opens a dialog with the files of one demo, its main.ts first. */
export function showSource(folder: string): void {
  const paths = new Set([
    `../${folder}/main.ts`,
    ...Object.keys(SOURCES).filter((path) => path.includes(`/${folder}/`)),
  ]);
  const listings = [...paths].flatMap((path) => {
    const code = element('pre');
    code.innerHTML = highlighter.highlight(SOURCES[path], { language: 'typescript' }).value;
    return [element('h2', path.replace('..', 'demos')), code];
  });
  document.querySelector('#listing')!.replaceChildren(...listings);
  document.querySelector('dialog')!.showModal();
}
