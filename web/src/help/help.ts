// Completion and hover help for a scene, from the definitions in bindings/meta/steer.lua.

import { autocompletion } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { hoverTooltip, type Tooltip } from "@codemirror/view";
import { card, helpTheme } from "./card.ts";
import { complete } from "./completion.ts";
import { type Definitions, readDefinitions } from "./definitions.ts";
import { explain } from "./lookup.ts";
import { entryFor } from "./wording.ts";

function tooltipAt(definitions: Definitions, source: string, position: number): Tooltip | null {
  const found = explain(definitions, source, position);
  if (!found) return null;
  const entries = found.meanings.map((named) => entryFor(named, found.method, definitions));
  return { pos: found.from, end: found.to, create: () => ({ dom: card(entries) }) };
}

/** `meta` is the text of the definitions. */
export function steerHelp(meta: string): Extension {
  const definitions = readDefinitions(meta);
  return [
    autocompletion({
      override: [(context) => complete(definitions, context)],
      icons: false,
      tooltipClass: () => "cm-steer-list",
    }),
    hoverTooltip((view, pos, side) => tooltipAt(definitions, view.state.doc.toString(), side < 0 ? pos - 1 : pos), {
      hideOnChange: true,
    }),
    helpTheme,
  ];
}
