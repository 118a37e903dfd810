// The full screen button, where the browser allows it.
/* eslint-disable floor/script -- without fullscreenEnabled, none of the rest is used */
"use strict";

/** @returns {() => void} enters or leaves the full screen */
function startFullScreen() {
  part("[data-action=fullscreen]").hidden = !document.fullscreenEnabled;
  document.addEventListener("fullscreenchange", () => {
    showPressed("fullscreen", Boolean(document.fullscreenElement));
  });
  return () => {
    if (document.fullscreenElement) document.exitFullscreen();
    else if (document.fullscreenEnabled) document.documentElement.requestFullscreen();
  };
}
