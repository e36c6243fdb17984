/** Hands over each file dropped on the page, one after another. Returns a function that opens the file chooser. */
export function acceptFiles(extensions: string[], take: (file: File) => Promise<void>): () => void {
  const takeAll = async (files: FileList | null | undefined): Promise<void> => {
    for (const file of Array.from(files ?? [])) await take(file);
  };
  const highlight = (isOn: boolean) => document.body.classList.toggle('dragging', isOn);
  addEventListener('dragover', (event) => {
    event.preventDefault();
    highlight(true);
  });
  addEventListener('dragleave', () => highlight(false));
  addEventListener('drop', (event) => {
    event.preventDefault();
    highlight(false);
    void takeAll(event.dataTransfer?.files);
  });

  const chooser = document.body.appendChild(document.createElement('input'));
  Object.assign(chooser, { type: 'file', accept: extensions.join(), multiple: true, hidden: true });
  chooser.addEventListener('change', () => {
    void takeAll(chooser.files);
    // Or choosing the same file again would be no change.
    chooser.value = '';
  });
  return () => chooser.click();
}
