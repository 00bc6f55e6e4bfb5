import { firstScene, scenes } from "steer:bundle";
import { element } from "./dom.ts";
import { cleanName, Drafts } from "./drafts.ts";
import { download, readScene } from "./files.ts";
import { fragmentFor, fragmentWith, readFragment } from "./link.ts";
import { complain, dismiss, tell } from "./notice.ts";

const DEFAULT_SCENE = "flock";
const AT_RISK = "This browser will not store the draft: its storage is full or turned off. Download it to keep it.";

/** Which scene is open, and the menu and buttons that change that. Nothing here loses a draft unasked. */
export class Library {
  private readonly drafts = new Drafts(new Map(Object.entries(scenes)));
  private readonly menu = element<HTMLSelectElement>("scenes");
  private name = "";
  private text = "";
  private wasAtRisk = false;

  constructor(private readonly onOpen: (name: string, text: string) => void) {
    const picker = element<HTMLInputElement>("file");
    this.menu.onchange = () => this.open(this.menu.value);
    element("new").onclick = () => this.open(this.drafts.copy("scene", firstScene));
    element("open").onclick = () => picker.click();
    element("download").onclick = () => download(`${this.name}.lua`, this.text);
    element("share").onclick = () => this.share().catch(complain);
    element("file-name").onclick = () => this.rename();
    element("original").onclick = () => this.showOriginal();
    element("delete").onclick = () => this.delete();
    picker.onchange = () => {
      this.openFile(picker.files?.[0]).catch(complain);
      picker.value = "";
    };
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    addEventListener("drop", (event) => this.takeDrop(event), { capture: true });
    addEventListener("hashchange", () => this.followLink());
    addEventListener("storage", () => this.fillMenu());
    addEventListener("beforeunload", (event) => this.drafts.areAtRisk && event.preventDefault());
  }

  /** Opens what the address names, or else the scene that was open last. */
  async followLink(): Promise<void> {
    let wanted: string | undefined;
    dismiss();
    try {
      const { name, text } = await readFragment(location.hash);
      wanted = text === undefined ? name : this.add(name ?? "shared", text);
      if (wanted !== undefined && this.drafts.text(wanted) === undefined) {
        complain(
          `This browser has no scene "${cleanName(wanted)}". To pass a draft on, send the link that Share gives.`,
        );
      }
    } catch (error) {
      complain(error);
    }
    const choices = [wanted, this.name, this.drafts.last];
    const name = choices.find((choice) => choice && this.drafts.text(choice) !== undefined) ?? DEFAULT_SCENE;
    if (name === this.name && this.drafts.text(name) === this.text) this.showName();
    else this.show(name);
  }

  openNext(): void {
    const names = Array.from(this.menu.options, (option) => option.value);
    this.open(names[(names.indexOf(this.name) + 1) % names.length] ?? DEFAULT_SCENE);
  }

  /** Keeps an edit of the open scene. */
  save(text: string): void {
    const name = this.drafts.save(this.name, this.text, text);
    if (name !== this.name) tell(`Another tab has changed ${this.name}, so your version is now ${name}.`);
    this.name = name;
    this.text = text;
    this.showName();
  }

  /** With the line ends that the editor will give it. */
  private add(name: string, text: string): string {
    return this.drafts.add(cleanName(name), text.replace(/\r\n?/g, "\n"));
  }

  /** As a step that the browser's Back undoes. */
  private open(name: string): void {
    dismiss();
    if (name !== this.name) history.pushState(null, "", fragmentFor(name));
    this.show(name);
  }

  private show(name: string): void {
    this.name = name;
    this.text = this.drafts.text(name) ?? "";
    this.showName();
    this.onOpen(name, this.text);
  }

  private async openFile(file: File | undefined): Promise<void> {
    if (file) this.open(this.add(file.name, await readScene(file)));
  }

  private takeDrop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    this.openFile(file).catch(complain);
  }

  private showName(): void {
    const original = this.drafts.bundled.get(this.name);
    const isDraft = original !== this.text;
    const fragment = fragmentFor(this.name);
    if (location.hash !== fragment) history.replaceState(null, "", fragment);
    if (this.drafts.areAtRisk && !this.wasAtRisk) complain(AT_RISK);
    this.wasAtRisk = this.drafts.areAtRisk;
    this.drafts.last = this.name;
    this.fillMenu();
    element("file-name").textContent = `${this.name}.lua`;
    element("kept").textContent = !isDraft ? "" : this.drafts.areAtRisk ? "not saved" : "draft saved";
    element("kept").classList.toggle("trouble", this.drafts.areAtRisk);
    element("original").hidden = original === undefined || !isDraft;
    element("delete").hidden = original !== undefined;
  }

  private fillMenu(): void {
    const drafts = this.drafts.names();
    const own = [...new Set([...drafts, this.name])].filter((name) => !this.drafts.bundled.has(name));
    const group = (label: string, options: HTMLOptionElement[]): HTMLOptGroupElement[] => {
      const made = Object.assign(document.createElement("optgroup"), { label });
      made.append(...options);
      return options.length ? [made] : [];
    };
    const bundled = [...this.drafts.bundled.keys()];
    this.menu.replaceChildren(
      ...group(
        "Your drafts",
        own.map((name) => new Option(name, name)),
      ),
      ...group(
        "Examples",
        bundled.map((name) => new Option(drafts.includes(name) ? `${name} (edited)` : name, name)),
      ),
    );
    this.menu.value = this.name;
  }

  /** Unless another tab has put newer work there. */
  private removeOwn(): boolean {
    const isOwn = (this.drafts.text(this.name) ?? this.text) === this.text;
    if (isOwn) this.drafts.remove(this.name);
    return isOwn;
  }

  private showOriginal(): void {
    const kept = this.drafts.copy(this.name, this.text);
    this.removeOwn();
    tell(`Your version is kept in the menu as ${kept}.`);
    this.show(this.name);
  }

  private rename(): void {
    const wanted = prompt("A name for this scene", this.name);
    if (!wanted || cleanName(wanted) === this.name) return;
    const name = this.drafts.copy(cleanName(wanted), this.text);
    if (!this.drafts.areAtRisk) this.removeOwn();
    this.show(name);
  }

  private delete(): void {
    if (!confirm(`Delete the draft ${this.name}? This cannot be undone.`)) return;
    const isGone = this.removeOwn();
    if (!isGone) tell(`Another tab has changed ${this.name}, so it was not deleted. This is that version.`);
    this.show(isGone ? DEFAULT_SCENE : this.name);
  }

  private async share(): Promise<void> {
    history.replaceState(null, "", await fragmentWith(this.name, this.text));
    try {
      await navigator.clipboard.writeText(location.href);
      tell("Link copied. It carries the whole scene.");
    } catch {
      tell("The address bar now has a link that carries the whole scene. Copy it from there.");
    }
  }
}
