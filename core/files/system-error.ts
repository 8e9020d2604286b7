const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "its name is too long",
  EPIPE: "the reader has closed the pipe",
  ERR_INVALID_ARG_VALUE: "that is not a valid path",
};

export function errorCodeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** Why the system refused a file operation, in plain words. */
export function reasonOf(error: unknown): string {
  return REASONS[errorCodeOf(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
