// The book page: the contents tree, and a way back to the leaf last read.
"use strict";

{
  const book = part("[data-book]").dataset.book ?? "";
  for (const contents of parts(".contents")) loadContentsTree(contents, book);

  const resume = h("a", { class: "button" });
  followPositions(() => {
    const position = readingPositions().find((place) => place.book === book);
    if (!position) return;
    resume.href = placeUrl(position);
    resume.textContent = t("continue_reading", { place: position.label });
    document.querySelector(".actions")?.append(resume);
  });
}
