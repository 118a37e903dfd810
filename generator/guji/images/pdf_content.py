"""What a PDF page draws: which images lie where, and whether anything else shows."""

import math
from typing import Any, NamedTuple

import pikepdf
from pikepdf import Matrix, Name, Rectangle

_TEXT = {"Tj", "TJ", "'", '"'}
_PAINT = {"S", "s", "f", "F", "f*", "B", "B*", "b", "b*", "sh"}
_CLIP = {"W", "W*"}
_OPERATORS = " ".join(
    {"q", "Q", "cm", "Do", "Tr", "gs", "re", "n", "BI", "ID", "EI", *_TEXT, *_PAINT, *_CLIP}
)
_INVISIBLE = 3  # a text rendering mode
_NEUTRAL_STATE = {"/ca": 1, "/SMask": Name("/None"), "/BM": Name.Normal, "/TR": Name.Identity}
_MOST_FORMS = 200
_UNIT_SQUARE = Rectangle(0, 0, 1, 1)
_SLACK = 0.75  # points; producers round the size of a page


class Placed(NamedTuple):
    stream: pikepdf.Object | None  # None for an inline image
    width: int
    height: int
    matrix: Matrix

    @property
    def area(self) -> float:
        return abs(self.matrix.a * self.matrix.d - self.matrix.b * self.matrix.c)

    @property
    def scales(self) -> tuple[float, float]:
        """Pixels to a point, across and down."""
        m = self.matrix
        return self.width / math.hypot(m.a, m.b), self.height / math.hypot(m.c, m.d)


class PageContent:
    """Raises ValueError when the page names an object that the file lacks."""

    def __init__(self, page: pikepdf.Page, box: Rectangle) -> None:
        self.box = box
        self.images: list[Placed] = []
        annotations: Any = page.obj.get("/Annots", ())
        self._more_shows = any(a is not None and a.get("/Subtype") != "/Link" for a in annotations)
        self._forms = 0
        self._walk(page.obj, page.obj.get("/Resources", {}), Matrix(), 0)

    def sole_image(self) -> Placed | None:
        """The image that is the whole page, upright and with square pixels, if there is one."""
        if self._more_shows or len(self.images) != 1:
            return None
        image = self.images[0]
        m = image.matrix
        upright = m.a > 0 and m.d > 0 and m.b == m.c == 0
        square = math.isclose(*image.scales, rel_tol=0.01)
        placed = m.transform(_UNIT_SQUARE)
        fills = _covers(placed, self.box) and _covers(self.box, placed)
        return image if upright and square and fills else None

    def _walk(self, owner: pikepdf.Object, resources: Any, matrix: Matrix, mode: int) -> None:
        saved: list[tuple[Matrix, int]] = []
        path: list[Rectangle] = []
        for instruction in pikepdf.parse_content_stream(owner, _OPERATORS):
            operator = str(instruction.operator)
            operands: Any = instruction.operands
            if operator in _PAINT or (operator in _TEXT and mode != _INVISIBLE):
                # What is drawn before a full-page image lies hidden under it.
                self._more_shows |= bool(self.images)
                path = []
            elif operator == "q":
                saved.append((matrix, mode))
            elif operator == "Q" and saved:
                matrix, mode = saved.pop()
            elif operator == "cm" and len(operands) == 6:
                matrix = Matrix(*map(float, operands)) @ matrix
            elif operator == "Tr" and operands:
                mode = int(operands[0])
            elif operator == "re" and len(operands) == 4:
                x, y, width, height = map(float, operands)
                path.append(matrix.transform(Rectangle(x, y, x + width, y + height)))
            elif operator == "n":
                path = []
            elif operator in _CLIP:
                self._more_shows |= len(path) != 1 or not _covers(path[0], self.box)
            elif operator == "gs" and operands:
                state = resources.get("/ExtGState", {}).get(str(operands[0]), {})
                self._more_shows |= any(state.get(k, v) != v for k, v in _NEUTRAL_STATE.items())
            elif operator == "INLINE IMAGE":
                self._place(Placed(None, operands[0].width, operands[0].height, matrix))
            elif operator == "Do" and operands:
                self._draw(str(operands[0]), resources, matrix, mode)

    def _draw(self, name: str, resources: Any, matrix: Matrix, mode: int) -> None:
        drawn = resources.get("/XObject", {}).get(name)
        if not isinstance(drawn, pikepdf.Stream):
            raise ValueError(f"the page draws {name}, which is missing")
        if drawn.get("/Subtype") == "/Image":
            self._place(Placed(drawn, int(drawn.Width), int(drawn.Height), matrix))
            return
        self._forms += 1
        if self._forms > _MOST_FORMS:  # also ends a form that draws itself
            self._more_shows = True
            return
        before = len(self.images)
        inner = Matrix(drawn.Matrix) @ matrix if "/Matrix" in drawn else matrix
        self._walk(drawn, drawn.get("/Resources", resources), inner, mode)
        self._more_shows |= len(self.images) > before  # a form may clip its images

    def _place(self, image: Placed) -> None:
        if image.area:
            self.images.append(image)


def _covers(outer: Rectangle, inner: Rectangle) -> bool:
    margins = inner.llx - outer.llx, inner.lly - outer.lly
    return min(*margins, outer.urx - inner.urx, outer.ury - inner.ury) >= -_SLACK
