// Opens a dialog. Safari has the element only from 15.4, so before that it is imitated.
"use strict";

/** @param {HTMLDialogElement} dialog with a form whose button closes it */
function openDialog(dialog) {
  if ("showModal" in dialog) dialog.showModal();
  else imitateDialog(dialog);
}

/** @param {HTMLElement} dialog */
function imitateDialog(dialog) {
  const opener = /** @type {HTMLElement | null} */ (document.activeElement);
  /** @param {Event} event */
  const close = (event) => {
    event.preventDefault();
    dialog.removeAttribute("open");
    opener?.focus();
  };
  dialog.classList.add("imitated");
  dialog.setAttribute("role", "dialog");
  dialog.setAttribute("open", "");
  dialog.onkeydown = (event) => {
    if (event.key === "Escape") close(event);
  };
  part("form button", dialog).onclick = close;
  part("form button", dialog).focus();
}
