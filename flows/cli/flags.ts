/** A flag of the program itself. One table of these drives parsing, `--help` and the reference page. */
export interface Flag {
  readonly letter?: string;
  /** What stands for its value. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
}

export const FLAGS = {
  commands: { letter: "p", value: "COMMANDS", help: "Run commands, separated by ';' or line ends." },
  scriptfile: { letter: "s", value: "FILE", help: "Run a script." },
  "tcl-scriptfile": {
    letter: "c",
    value: "FILE",
    help: "Run a Tcl script. Arguments after -- are its $argv.",
  },
  define: { letter: "D", value: "NAME[=VALUE]", help: "Define a macro. +define+NAME=VALUE does the same." },
  include: { letter: "I", value: "DIR", help: "Look for included files here. +incdir+DIR does the same." },
  parameter: { letter: "G", value: "NAME=VALUE", help: "Set a parameter of the top module." },
  top: { letter: "r", value: "MODULE", help: "Name the top module." },
  frontend: {
    letter: "f",
    value: "FILE|READER",
    help: "Read a file list. Given a reader, such as 'verilog -sv', use that for all input files instead.",
  },
  "relative-list": {
    letter: "F",
    value: "FILE",
    help: "Read a file list whose paths start at its own folder.",
  },
  libdir: { letter: "y", value: "DIR", help: "Look here for NAME.v or NAME.sv when a module is missing." },
  verbose: {
    letter: "v",
    value: "FILE|LEVEL",
    help: "Take missing modules from this file. Given a number, log only the stages (0: nothing) instead.",
  },
  synth: { letter: "S", help: "Run the synth command before writing the output." },
  outfile: {
    letter: "o",
    value: "FILE",
    help: "Write the design at the end, in the format of the extension.",
  },
  backend: { letter: "b", value: "WRITER", help: "Use this writer for -o, such as 'verilog -noattr'." },
  "deps-file": {
    letter: "E",
    value: "FILE",
    help: "Write a make rule: the files written depend on those read.",
  },
  threads: { letter: "j", value: "N", help: "Use at most N threads. The result is the same for any N." },
  quiet: { letter: "q", help: "Show only warnings and errors; given twice, only errors." },
  logfile: { letter: "l", value: "FILE", help: "Write the whole log to a file, even under -q." },
  "line-buffered-logfile": { letter: "L", value: "FILE", help: "The same as -l." },
  "no-banner": { letter: "Q", help: "Leave out the log's first line." },
  "no-version": { letter: "T", help: "Leave out the log's last line." },
  warn: {
    letter: "W",
    value: "no-CODE|error[=CODE]",
    help: "Silence a warning, or make it or all of them fatal. Any other value is a regular expression: log lines that match become warnings.",
  },
  "warning-as-message": { letter: "w", value: "REGEX", help: "Silence the warnings that match." },
  "warning-as-error": { letter: "e", value: "REGEX", help: "Make the warnings that match fatal." },
  diagnostics: {
    value: "text|json",
    help: "With json, each warning and error is one object on a line of stderr.",
  },
  "allow-exec": { help: "Let scripts start other programs, with exec and !." },
  plugin: {
    letter: "m",
    value: "NAME",
    help: "Accepted for slang, which is built in. Other plugins are an error.",
  },
  timestamp: { letter: "t", help: "No effect: the log gives each stage's time." },
  "detailed-timing": { letter: "d", help: "No effect: the log gives each stage's time." },
  debug: { letter: "g", help: "No effect." },
  experimental: { letter: "x", value: "FEATURE", help: "No effect." },
  "as-yosys": {
    help: "Spell the version and the places of messages as Yosys does. The launchers of 'lutsmith shim' pass this.",
  },
  version: { letter: "V", help: "Print the version." },
  "list-commands": { letter: "H", help: "List the commands." },
  help: { letter: "h", help: "Print this help, or that of the command named next." },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

export const flagEntries = (): [FlagName, Flag][] => Object.entries(FLAGS) as [FlagName, Flag][];

/** The ways to call the program. */
export const FORMS: readonly (readonly [form: string, meaning: string])[] = [
  ["lutsmith synth_ice40 -top top -json out.json top.v", "Run one flow on some files."],
  ["lutsmith -p 'synth_ecp5 -json out.json' top.v", "Read files, then run commands."],
  ["lutsmith build.ys", "Run a script; - is the standard input."],
  ["lutsmith", "Start the interactive shell."],
  ["lutsmith report --diff old.json new.json", "Show what a change cost."],
  ["lutsmith verify -netlist out.json top.v", "Prove that a netlist does what its source does."],
  ["lutsmith help COMMAND", "Explain a command."],
  ["lutsmith shim DIR", "Write launchers named yosys and yosys-config."],
  ["lutsmith config --datdir", "Print the folder of the cell models."],
];
