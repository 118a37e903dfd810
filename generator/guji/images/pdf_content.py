"""What a PDF page draws: which images lie where, its fonts, and whether anything else shows."""

import math
from typing import Any, NamedTuple

import pikepdf
from pikepdf import Matrix, Rectangle

from guji.images.pdf_values import entry, listed, name_of, number, numbers
from guji.messages import phrase
from guji.readers.paged import faults

_TEXT = {"Tj", "TJ", "'", '"'}
_PAINT = {"S", "s", "f", "F", "f*", "B", "B*", "b", "b*", "sh"}
_CLIP = {"W", "W*"}
_STATE = {"cm", "Tr", "Tf", "gs"}
_OPERATORS = " ".join(
    {"q", "Q", "Do", "re", "n", "BI", "ID", "EI", *_STATE, *_TEXT, *_PAINT, *_CLIP}
)
# Text rendering modes, ISO 32000-1, table 106.
_FILLING, _STROKING = {0, 2, 4, 6}, {1, 2, 5, 6}
_NEUTRAL_EFFECTS = {"/SMask": "/None", "/BM": "/Normal", "/TR": "/Identity"}
_MOST_FORMS = 200
_UNIT_SQUARE = Rectangle(0, 0, 1, 1)
_SLACK = 0.75  # points; producers round the size of a page
_LEAST_SCAN_SHARE = 0.5  # of the page that its images cover


class Placed(NamedTuple):
    stream: pikepdf.Object | None  # None for an inline image
    width: int
    height: int
    matrix: Matrix

    @property
    def area(self) -> float:
        return abs(self.matrix.a * self.matrix.d - self.matrix.b * self.matrix.c)

    @property
    def is_stencil(self) -> bool:
        return entry(self.stream, "/ImageMask") is True

    @property
    def scales(self) -> tuple[float, float]:
        """Pixels to a point, across and down."""
        m = self.matrix
        return self.width / math.hypot(m.a, m.b), self.height / math.hypot(m.c, m.d)


class UsedFont(NamedTuple):
    resource_name: str
    dictionary: object  # or whatever the file has under that name


class _State(NamedTuple):
    """The part of the graphics state that decides what shows."""

    matrix: Matrix
    font: UsedFont | None = None
    text_mode: int = 0
    fill_opacity: float = 1
    stroke_opacity: float = 1
    has_effect: bool = False  # a soft mask, blend mode or transfer function

    @property
    def shows_text(self) -> bool:
        fills = self.text_mode in _FILLING and self.fill_opacity > 0
        strokes = self.text_mode in _STROKING and self.stroke_opacity > 0
        return fills or strokes

    def after(self, operator: str, operands: list[Any], resources: object) -> "_State":
        if operator == "cm" and len(operands) == 6:
            return self._replace(matrix=Matrix(*numbers(operands)) @ self.matrix)
        if operator == "Tr":
            return self._replace(text_mode=int(number(operands[0])))
        if operator == "Tf":
            font = UsedFont(name_of(operands[0]), entry(resources, "/Font", operands[0]))
            return self._replace(font=font)
        if operator == "gs":
            return self._with_parameters(entry(resources, "/ExtGState", operands[0]))
        return self

    def _with_parameters(self, parameters: object) -> "_State":
        has_effect = any(
            entry(parameters, key) is not None and name_of(entry(parameters, key)) != neutral
            for key, neutral in _NEUTRAL_EFFECTS.items()
        )
        return self._replace(
            fill_opacity=number(entry(parameters, "/ca"), self.fill_opacity),
            stroke_opacity=number(entry(parameters, "/CA"), self.stroke_opacity),
            has_effect=self.has_effect or has_effect,
        )


class PageContent:
    """Raises BadFile when the page draws an object that the file lacks."""

    def __init__(self, page: pikepdf.Page, box: Rectangle, path: str) -> None:
        self.box = box
        self.images: list[Placed] = []
        self.fonts: list[UsedFont] = []  # those that text is set in
        self._path = path
        annotations = listed(entry(page.obj, "/Annots"))
        kinds = {name_of(entry(annotation, "/Subtype")) for annotation in annotations}
        self._more_shows = bool(kinds - {"/Link", ""})
        self._images_under_text: int | None = None  # how many precede the last painted text
        self._forms = 0
        self._walk(page.obj, entry(page.obj, "/Resources"), _State(Matrix()))

    @property
    def is_scan(self) -> bool:
        return self._fill_the_page(self.images)

    @property
    def paints_text(self) -> bool:
        """Whether any text shows. What is drawn before the scan lies hidden under it."""
        if self._images_under_text is None:
            return False
        later = self.images[self._images_under_text :]
        opaque = [image for image in later if not image.is_stencil]
        return not self._fill_the_page(opaque)

    def sole_image(self) -> Placed | None:
        """The image that is the whole page, upright and with square pixels, if there is one."""
        if self._more_shows or self.paints_text or len(self.images) != 1:
            return None
        image = self.images[0]
        m = image.matrix
        upright = m.a > 0 and m.d > 0 and m.b == m.c == 0
        square = math.isclose(*image.scales, rel_tol=0.01)
        placed = m.transform(_UNIT_SQUARE)
        fills = _covers(placed, self.box) and _covers(self.box, placed)
        return image if upright and square and fills else None

    def _fill_the_page(self, images: list[Placed]) -> bool:
        page_area = self.box.width * self.box.height
        return sum(image.area for image in images) >= page_area * _LEAST_SCAN_SHARE

    def _walk(self, owner: pikepdf.Object, resources: object, state: _State) -> None:
        saved: list[_State] = []
        path: list[Rectangle] = []
        with faults.in_decoder(self._path, "PDF"):
            instructions = pikepdf.parse_content_stream(owner, _OPERATORS)
        for instruction in instructions:
            if isinstance(instruction, pikepdf.ContentStreamInlineImage):
                with faults.in_decoder(self._path, "PDF"):
                    width, height = instruction.iimage.size
                self._place(Placed(None, width, height, state.matrix), state)
                continue
            operator = str(instruction.operator)
            if operator in _TEXT:
                self._set_text(state)
                continue
            operands: list[Any] = list(instruction.operands)
            if operator in _STATE and operands:
                state = state.after(operator, operands, resources)
            elif operator == "q":
                saved.append(state)
            elif operator == "Q" and saved:
                state = saved.pop()
            elif operator in _PAINT:
                # What is drawn before a full-page image lies hidden under it.
                self._more_shows |= bool(self.images)
                path = []
            elif operator == "re" and len(operands) == 4:
                x, y, across, up = numbers(operands)
                path.append(state.matrix.transform(Rectangle(x, y, x + across, y + up)))
            elif operator == "n":
                path = []
            elif operator in _CLIP:
                self._more_shows |= len(path) != 1 or not _covers(path[0], self.box)
            elif operator == "Do" and operands:
                self._draw(operands[0], resources, state)

    def _set_text(self, state: _State) -> None:
        if state.font and state.font not in self.fonts:
            self.fonts.append(state.font)
        if state.shows_text:
            self._images_under_text = len(self.images)

    def _draw(self, name: object, resources: object, state: _State) -> None:
        drawn = entry(resources, "/XObject", name)
        if not isinstance(drawn, pikepdf.Stream):
            cause = phrase("scans.missing_object", name=name_of(name))
            raise faults.damaged(self._path, "PDF", cause)
        if name_of(entry(drawn, "/Subtype")) == "/Image":
            self._place(Placed(drawn, *image_size(drawn), state.matrix), state)
            return
        self._forms += 1
        if self._forms > _MOST_FORMS:  # also ends a form that draws itself
            self._more_shows = True
            return
        before = len(self.images)
        inner = state.after("cm", listed(entry(drawn, "/Matrix")), resources)
        own_resources = entry(drawn, "/Resources")
        self._walk(drawn, resources if own_resources is None else own_resources, inner)
        self._more_shows |= len(self.images) > before  # a form may clip its images

    def _place(self, image: Placed, state: _State) -> None:
        if 0 < image.area < math.inf:
            self.images.append(image)
            self._more_shows |= state.has_effect or state.fill_opacity != 1


def image_size(image: object) -> tuple[int, int]:
    return int(number(entry(image, "/Width"))), int(number(entry(image, "/Height")))


def _covers(outer: Rectangle, inner: Rectangle) -> bool:
    margins = inner.llx - outer.llx, inner.lly - outer.lly
    return min(*margins, outer.urx - inner.urx, outer.ury - inner.ury) >= -_SLACK
