// Sending decisions under the reviewer's name, and undoing them.
import { ask, DeskError } from "./server.js";
import { notify, showProblem } from "./shell.js";

/** @type {{ids: string[], place: import("./types").Place | null}[]} made in this window */
const made = [];

function reviewerName() {
  /** @type {HTMLInputElement} */
  const field = part("#reviewer");
  if (field.value.trim()) return field.value.trim();
  field.focus();
  throw new DeskError(t("desk.name_needed"));
}

/**
 * Resolves once the decision is on disk.
 * @param {"decide" | "rule"} name
 * @param {{place?: import("./types").Place, [field: string]: unknown}} request
 */
export async function decide(name, request) {
  const { ids } = await ask(name, { ...request, reviewer: reviewerName() });
  if (ids.length) made.push({ ids, place: request.place ?? null });
  showProblem("");
}

/** @param {string[]} ids */
export async function undo(ids) {
  await ask("undo", { ids, reviewer: reviewerName() });
  for (const each of made) each.ids = each.ids.filter((id) => !ids.includes(id));
  notify(t("desk.undone"));
}

/** Undo this window's last decision about a leaf, and return that leaf. */
export async function undoLast() {
  const last = lastOf(made.filter(({ ids, place }) => ids.length && place));
  if (last) await undo(last.ids);
  else notify(t("desk.nothing_to_undo"));
  return last?.place;
}
