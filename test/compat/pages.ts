/** The page that the stored demo and draft were directed on. `saveId` is its button's demo id. */
export function editorPage(saveId = 'save'): string {
  return `<title>Editor</title><h1>Editor</h1>
    <label>Title <input id=field></label>
    <button data-demo-id=preview>Preview</button>
    <button data-demo-id=${saveId} onclick="result.textContent = 'Saved ' + field.value">Save</button>
    <p id=result></p>`;
}
