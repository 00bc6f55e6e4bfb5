const DRAFT = "steer.draft.";
const LAST = "steer.last";
const LONGEST_NAME = 40;

/** Safe as a file's name, in a link, and in Lua's messages. */
export function cleanName(name: string): string {
  const letters = [...name.replace(/\.lua$/i, "").replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "-")];
  return (
    letters
      .slice(0, LONGEST_NAME)
      .join("")
      .replace(/^-+|-+$/g, "") || "scene"
  );
}

/** Storage may be full, or barred altogether. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The scenes by name: the bundled ones, and over them the drafts in the browser's storage. */
export class Drafts {
  private readonly unstored = new Map<string, string>();

  constructor(readonly bundled: ReadonlyMap<string, string>) {}

  /** Whether some draft would be lost with the page. */
  get areAtRisk(): boolean {
    return this.unstored.size > 0;
  }

  /** The name of the scene that was open last. */
  get last(): string | undefined {
    return attempt(() => localStorage.getItem(LAST)) ?? undefined;
  }

  set last(name: string) {
    attempt(() => localStorage.setItem(LAST, name));
  }

  names(): string[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const stored = keys.filter((key) => key.startsWith(DRAFT)).map((key) => key.slice(DRAFT.length));
    return [...new Set([...stored, ...this.unstored.keys()])].sort((a, b) =>
      a.localeCompare(b, "en", { numeric: true }),
    );
  }

  text(name: string): string | undefined {
    return this.unstored.get(name) ?? attempt(() => localStorage.getItem(DRAFT + name)) ?? this.bundled.get(name);
  }

  /** Returns the name that it is kept under: a new one, if another tab has changed this draft from `before`. */
  save(name: string, before: string, text: string): string {
    const now = this.text(name);
    const kept = now === undefined || now === before || now === text ? name : this.freeName(name);
    this.store(kept, text);
    return kept;
  }

  /** Replaces nothing. Returns the name of the new draft, or of a scene that has this text already. */
  add(name: string, text: string): string {
    const same = [name, ...this.names(), ...this.bundled.keys()].find((other) => this.text(other) === text);
    return same ?? this.copy(name, text);
  }

  copy(name: string, text: string): string {
    const free = this.freeName(name);
    this.store(free, text);
    return free;
  }

  remove(name: string): void {
    this.unstored.delete(name);
    attempt(() => localStorage.removeItem(DRAFT + name));
  }

  private freeName(name: string): string {
    const stem = name.replace(/-\d+$/, "");
    let free = name;
    for (let number = 2; this.text(free) !== undefined; number++) free = `${stem}-${number}`;
    return free;
  }

  private store(name: string, text: string): void {
    if (text === this.bundled.get(name)) {
      this.remove(name);
      return;
    }
    try {
      localStorage.setItem(DRAFT + name, text);
      this.unstored.delete(name);
    } catch {
      this.unstored.set(name, text);
    }
  }
}
