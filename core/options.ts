interface Described {
  /** One sentence, for `help` and the reference page. */
  readonly help: string;
}

/** An option of a command. One table of these drives its parsing, its help and its reference entry. */
export type Option = Described &
  (
    | { readonly kind: "flag" }
    | { readonly kind: "text"; readonly placeholder: string }
    | {
        readonly kind: "integer";
        readonly placeholder: string;
        readonly least?: number;
        readonly most?: number;
      }
    | { readonly kind: "choice"; readonly choices: readonly string[] }
    /** May be given many times, each with one word per placeholder. `attached` also allows `-Dvalue`. */
    | { readonly kind: "repeated"; readonly placeholders: readonly string[]; readonly attached?: boolean }
    /** One of Yosys's that would change the result and that we lack. It is an error, which `help` explains. */
    | { readonly kind: "refused" }
  );

/** Keyed by the option's name without its dash. */
export type OptionTable = Readonly<Record<string, Option>>;

type ValueOf<Given extends Option> = Given extends { kind: "flag" }
  ? boolean
  : Given extends { kind: "integer" }
    ? number
    : Given extends { choices: readonly (infer Choice)[] }
      ? Choice
      : Given extends { kind: "repeated" }
        ? readonly (readonly string[])[]
        : string;

/** The options that a user gave. */
export type OptionValues<Table extends OptionTable = OptionTable> = {
  readonly [Name in keyof Table]?: ValueOf<Table[Name]>;
};
