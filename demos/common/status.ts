/** Shows a line at the foot of the page. An empty one hides it. */
export function showStatus(text: string, isError = false): void {
  const line = document.querySelector('[role=status]')!;
  line.textContent = text;
  line.classList.toggle('error', isError);
}

export function showError(context: string, error: unknown): void {
  showStatus(`${context}: ${error instanceof Error ? error.message : error}`, true);
}
