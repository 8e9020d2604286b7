import { win32 } from "node:path";
import type { SourceFile } from "../../../core/diagnostics/source.js";
import type { Place } from "../format.js";

export interface Link {
  readonly id: string;
  /** The file's last name and the line. */
  readonly label: string;
  readonly title: string;
}

/** The anchors of source lines. They are made of numbers, so that no name from the design gets into one. */
export class Links {
  /** By the file's path: the lines that something links to. */
  private readonly targets: Map<string, { readonly index: number; readonly lines: Set<number> }>;

  constructor(files: readonly SourceFile[]) {
    this.targets = new Map(files.map(({ path }, index) => [path, { index, lines: new Set() }]));
  }

  to({ file = "", line }: Partial<Place>): Link | undefined {
    const target = this.targets.get(file);
    if (!target || line === undefined) return undefined;
    target.lines.add(line);
    return {
      id: `f${target.index}-${line}`,
      label: `${win32.basename(file)}:${line}`,
      title: `${file}:${line}`,
    };
  }

  linesIn(path: string): ReadonlySet<number> {
    return this.targets.get(path)?.lines ?? new Set();
  }
}
