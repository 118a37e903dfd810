// A few words over the page, which a screen reader speaks too.
"use strict";

let noticeTimer = 0;

/**
 * @param {string} words
 * @param {boolean} [problem] stays longer
 */
function say(words, problem = false) {
  const notice = part(".notice");
  notice.textContent = words;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => notice.replaceChildren(), problem ? 10_000 : 2500);
}
