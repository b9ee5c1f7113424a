// Finding a ship in a table as you type.

const plain = (text) => text.normalize().toLowerCase();

/** Whether each word that is typed is somewhere in the row's `data-names`. */
export function isFound(row, typed) {
  const names = plain(row.dataset.names);
  return plain(typed).split(/\s+/).every((word) => names.includes(word));
}
