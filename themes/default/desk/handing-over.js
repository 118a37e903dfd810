// What leaves the desk or comes to it as a file: the report, and colleagues' shares.
import { ask, DeskError, post, state } from "./server.js";
import { attempt, button, figure, showProblem } from "./shell.js";

const MOST_SHARE_BYTES = 256 << 20;

export function handingOver() {
  const outcome = h("div", { class: "outcome", role: "status", hidden: true });
  let isWriting = false;

  /** @param {(Node | string)[]} contents */
  const show = (...contents) => {
    showProblem("");
    outcome.replaceChildren(...contents);
    outcome.hidden = false;
  };

  const writeReport = async () => {
    isWriting = report.disabled = true;
    show(h("p", null, t("desk.report_writing")), h("progress"));
    try {
      show(...reportLinks(await ask("report")));
    } catch (error) {
      outcome.hidden = true;
      throw error;
    } finally {
      isWriting = report.disabled = false;
    }
  };

  const merge = async () => {
    const file = chosen.files?.[0];
    if (!file) return;
    try {
      if (file.size > MOST_SHARE_BYTES) throw new DeskError(t("desk.share_too_large"));
      show(h("p", null, mergeSummary(await post("merge", file))));
    } finally {
      chosen.value = ""; // so that the same file can be chosen again
    }
  };

  const chosen = h("input", {
    type: "file",
    accept: ".json",
    hidden: true,
    onchange: () => attempt(merge),
  });
  const report = button(t("desk.report"), writeReport, { id: "report" });
  const share = `${siteUrl("share")}?delivery=${state.delivery?.id}`;
  const buttons = [
    report,
    h("a", { class: "button", href: share, download: true }, t("desk.export")),
    button(t("desk.merge"), () => chosen.click()),
    chosen,
  ];
  const tick = () => {
    const isChecked = state.delivery?.stage === "done";
    report.disabled = isWriting || !isChecked;
    report.title = isChecked ? "" : t("desk.report_waits");
  };
  return { buttons, outcome, tick };
}

/** @param {{name: string, folder: string}} report */
function reportLinks({ name, folder }) {
  /** @type {(file: string, label: string, more: object) => HTMLElement} */
  const link = (file, label, more) =>
    h("a", { class: "button", href: siteUrl(`reports/${name}/${file}`), ...more }, t(label));
  const links = h(
    "div",
    { class: "actions" },
    link("report.html", "desk.report_open", { target: "_blank", class: "button primary" }),
    link("findings.xlsx", "desk.report_list", { download: true }),
    link("all.zip", "desk.report_all", { download: true }),
  );
  return [h("p", null, t("desk.report_kept", { folder })), links];
}

/**
 * @param {{added: number, dismissals: number, undoings: number, known: number,
 *   other_books: number, reviewers: string[]}} merged
 */
function mergeSummary(merged) {
  const sentence = (/** @type {string} */ key, /** @type {number} */ count) =>
    count ? t(key, { count: figure(count) }) : "";
  return [
    t("desk.merged", { count: figure(merged.added) }),
    merged.reviewers.length ? t("desk.merged_from", { names: merged.reviewers.join(", ") }) : "",
    sentence("desk.merged_dismissals", merged.dismissals),
    sentence("desk.merged_undoings", merged.undoings),
    sentence("desk.merged_known", merged.known),
    sentence("desk.merged_other", merged.other_books),
  ].join(" ");
}
