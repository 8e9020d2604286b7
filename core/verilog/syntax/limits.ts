// Far above real use, and low enough that hostile input is refused before the stack or the heap runs out.

export const MAX_INCLUDE_DEPTH = 64;
export const MAX_MACRO_DEPTH = 256;
/** How many macros and includes one file may expand. */
export const MAX_EXPANSIONS = 1_000_000;
/** How many characters those may add. */
export const MAX_EXPANDED_LENGTH = 1 << 26;
/** For expressions, statements, types and generate blocks. */
export const MAX_NESTING = 500;
export const MAX_LITERAL_WIDTH = 1 << 20;
/** Reading a file stops after this many errors. */
export const MAX_ERRORS = 20;
