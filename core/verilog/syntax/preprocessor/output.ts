import type { SourceFile, SourceRange } from "../../../diagnostics/source.js";
import type { Input } from "./input.js";

/** Says where the text from `offset` up to the next segment came from. */
export interface Segment {
  readonly offset: number;
  readonly file: SourceFile;
  /** Added to an offset in the text, it gives the offset in the file. */
  readonly shift: number;
  /** For text out of a macro. */
  readonly use?: SourceRange;
}

/** Text without macros or conditionals. Comments remain, as do the directives that concern the lexer. */
export class Output {
  text = "";
  readonly segments: Segment[] = [];

  /** Appends `text`, which stands for what `input` has at `start`. */
  append(text: string, input: Input, start: number): void {
    const offset = this.text.length;
    this.segments.push({ offset, file: input.file, shift: start - offset, use: input.use });
    this.text += text;
  }
}
