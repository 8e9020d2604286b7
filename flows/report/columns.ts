/** A table and a blank line, or nothing without rows. The first column is set to the left, and numbers right. */
export function section(
  head: readonly string[],
  body: readonly (readonly string[])[],
  endsInText = false,
): string[] {
  if (body.length === 0) return [];
  const rows = [head, ...body];
  const widths = head.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const isText = (column: number): boolean => column === 0 || (endsInText && column === head.length - 1);
  const pad = (cell: string, column: number): string =>
    isText(column) ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return [...rows.map((row) => row.map(pad).join("  ").trimEnd()), ""];
}
