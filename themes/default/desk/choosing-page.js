// The first screen: choose a disk, a folder or a zip, or a recent one.
import { ask, state } from "./server.js";
import { address, button, form, showProblem, showTrail, textField } from "./shell.js";

/** @typedef {import("./types").Location} Location */

/** @returns {import("./types").Page} */
export function choosingPage() {
  const recent = h("section", { class: "recent" });
  const places = h("nav", { class: "places", "aria-label": t("desk.places") });
  const trail = h("div", { class: "folder-trail" });
  const entries = h("div", { class: "entries" }, h("p", { class: "absent" }, t("desk.pick_place")));
  const path = textField(t("desk.path"), { id: "path", required: true });
  const checkThis = h("button", { class: "primary" }, t("desk.check_this"));

  /** @param {string[]} paths */
  const open = async (paths) => {
    Object.assign(state, await ask("open", { paths }));
    location.hash = address("overview");
  };

  /** @param {Location} location */
  const entry = ({ name, path: target, is_zip: isZip }) =>
    isZip
      ? button(name, () => open([target]), { class: "zip", title: t("desk.check_zip") })
      : button(name, () => browse(target), { class: "folder" });

  /** @param {string} folder */
  async function browse(folder) {
    const listing = await ask("folder", { path: folder });
    showProblem("");
    path.value = listing.path;
    trail.replaceChildren(...listing.trail.map(entry));
    entries.replaceChildren(...listing.entries.map(entry));
    const note = listing.left_out ? t("desk.left_out", { count: listing.left_out }) : "";
    const words = listing.entries.length ? note : t("desk.no_folders");
    if (words) entries.append(h("p", { class: "absent" }, words));
    entries.scrollTop = 0;
  }

  const refresh = async () => {
    /** @type {{places: Location[], recent: {name: string, paths: string[], time: string}[]}} */
    const start = await ask("start");
    places.replaceChildren(
      ...start.places.map(entry),
      button(t("desk.look_again"), refresh, { class: "plain" }),
    );
    const rows = start.recent.map(({ name, paths, time }) => {
      const row = button(name, () => open(paths));
      row.append(h("small", null, paths.join("; ")), h("small", null, time));
      return row;
    });
    recent.replaceChildren(h("h2", null, t("desk.recent")), ...rows);
    recent.hidden = !rows.length;
  };

  // People open a folder with a double click, whose second half would open one inside it.
  entries.addEventListener("click", (event) => event.detail > 1 && event.stopPropagation(), true);
  showTrail();
  const chooser = h(
    "section",
    { class: "chooser" },
    h("h2", null, t("desk.browse")),
    h("div", { class: "browser" }, places, h("div", null, trail, entries)),
    form(() => open([path.value]), path, checkThis),
  );
  const element = h(
    "div",
    { class: "desk-page choosing" },
    h("h1", null, t("desk.choose")),
    h("p", { class: "quiet" }, t("desk.choose_help")),
    h("div", { class: "columns" }, chooser, recent),
  );
  return { element, refresh };
}
