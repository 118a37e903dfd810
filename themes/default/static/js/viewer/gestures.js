// Mouse, wheel and fingers on the scan: drag, swipe, pinch and double tap.
"use strict";

const SWIPE_PIXELS = 50;

/**
 * @param {Camera} camera
 * @param {TextLayers} layers
 */
function followGestures(camera, layers) {
  const { stage, viewer } = camera;
  /** @type {Map<number, PointerEvent>} */
  const pointers = new Map();
  /** @type {{kind: "select" | "swipe" | "pan" | "pinch", start: PointerEvent} | null} */
  let gesture = null;

  stage.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    getSelection()?.removeAllRanges();
    // A scan that fits cannot be moved, so the mouse is free to select.
    const mouseFree = event.pointerType === "mouse" && !camera.enlarged;
    const selects = (mouseFree || event.shiftKey || layers.selecting) && layers.begin(event);
    const alone = selects ? "select" : camera.enlarged ? "pan" : "swipe";
    gesture = { kind: pointers.size > 1 ? "pinch" : alone, start: event };
  });

  stage.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before || !gesture) return;
    pointers.set(event.pointerId, event);
    const right = event.clientX - before.clientX;
    const down = event.clientY - before.clientY;
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (other) {
      const factor = pointerDistance(event, other) / pointerDistance(before, other);
      const clientX = (before.clientX + other.clientX) / 2;
      const clientY = (before.clientY + other.clientY) / 2;
      if (factor > 0 && factor < Infinity) camera.zoomBy(factor, { clientX, clientY });
      camera.pan(right / 2, down / 2);
    } else if (gesture.kind !== "select") camera.pan(right, down);
    else if (pointerDistance(event, gesture.start) > 3) layers.extend(event);
  });

  /** @param {PointerEvent} event */
  const lifted = (event) => {
    if (!pointers.delete(event.pointerId) || pointers.size || !gesture) return;
    const right = event.clientX - gesture.start.clientX;
    const down = event.clientY - gesture.start.clientY;
    const across = Math.abs(right) > Math.max(SWIPE_PIXELS, Math.abs(down));
    // The next leaf lies to the left, so it is drawn in by a swipe to the right.
    if (gesture.kind === "swipe" && event.type === "pointerup" && across) {
      viewer.turn(right > 0 ? 1 : -1);
    }
    gesture = null;
  };
  stage.addEventListener("pointerup", lifted);
  stage.addEventListener("pointercancel", lifted);

  // The browser's own selection would leap between columns.
  stage.addEventListener("mousedown", (event) => event.preventDefault());
  stage.addEventListener("click", () => part("main").focus({ preventScroll: true }));
  stage.addEventListener("dblclick", (event) => camera.zoomBy(camera.enlarged ? 0 : 2.5, event));
  stage.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 5 : 1);
      camera.zoomBy(Math.exp(-Math.min(Math.max(pixels, -150), 150) / 400), event);
    },
    { passive: false },
  );
}

/**
 * @param {PointerEvent} one
 * @param {PointerEvent} other
 */
function pointerDistance(one, other) {
  return Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
}
