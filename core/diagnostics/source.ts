/** A line and a column, both counted from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The decoded text of one input, with `\n` line ends. */
export class SourceFile {
  private lineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    /** Present if the file was not saved as Unicode. A string literal keeps the bytes of that code page. */
    readonly codePage?: string,
  ) {}

  positionOf(offset: number): Position {
    const starts = this.findLineStarts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }

  lineText(line: number): string {
    const starts = this.findLineStarts();
    const end = line < starts.length ? starts[line] - 1 : this.text.length;
    return this.text.slice(starts[line - 1], end);
  }

  private findLineStarts(): number[] {
    if (this.lineStarts) return this.lineStarts;
    const starts = [0];
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) {
      starts.push(at + 1);
    }
    this.lineStarts = starts;
    return starts;
  }
}

/** The characters `start` up to `end` of a file. */
export interface SourceRange {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  /** For text that came out of a macro: the range is the outermost use, and this leads to the macro's body. */
  readonly expansion?: MacroExpansion;
}

export interface MacroExpansion {
  readonly macro: string;
  readonly body: SourceRange;
}

/** `path:line:column`, the form that editors follow. */
export function describeRange(range: SourceRange): string {
  const { line, column } = range.file.positionOf(range.start);
  return `${range.file.path}:${line}:${column}`;
}
