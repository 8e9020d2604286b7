interface Described {
  /** One sentence, for `help` and the reference page. */
  readonly help: string;
}

/** An option of a command. One table of these drives its parsing, its help and its reference entry. */
export type Option = Described &
  (
    | { readonly kind: "flag" }
    | { readonly kind: "text"; readonly placeholder: string }
    | { readonly kind: "integer"; readonly placeholder: string }
    | { readonly kind: "choice"; readonly choices: readonly string[] }
  );

/** Keyed by the option's name without its dash. */
export type OptionTable = Readonly<Record<string, Option>>;

type ValueOf<Given extends Option> = Given extends { kind: "flag" }
  ? boolean
  : Given extends { kind: "integer" }
    ? number
    : Given extends { choices: readonly (infer Choice)[] }
      ? Choice
      : string;

/** The options that a user gave. */
export type OptionValues<Table extends OptionTable = OptionTable> = {
  readonly [Name in keyof Table]?: ValueOf<Table[Name]>;
};
