"""The 版式 sample's Format.xml."""

from lxml import etree
from lxml.builder import E

from draw_samples.layout_plan import COLUMNS, FONTS, FRAME, INNER, SCALE, SHIFT, SIZE, STRIP, Box


def _in_format(box: Box) -> str:
    return ",".join(f"{side * SCALE + SHIFT:.2f}" for side in box)


def _format(name: str, odd_even: int) -> etree._Element:
    space = f"{INNER * SCALE:.2f}"
    slots = (
        ((865, 260, 935, 500), 0, 1),
        ((865, 940, 935, 1190), 1, 1),
        ((1400, 1325, 1690, 1385), 2, 0),
    )
    edges = ["1" if at in (COLUMNS - 1, COLUMNS) else "0" for at in range(2 * COLUMNS)]
    ends = _in_format((844, 930, 956, 930)).split(",")
    return E.format(
        E.using_page(page_id_range="1-2,3", odd_even=str(odd_even)),
        E.text_formats(
            *(
                E.text_format(
                    region=_in_format(box),
                    font_id="9",
                    para_style_id="1",
                    alignment=str(alignment),
                    direction=str(direction),
                )
                for box, alignment, direction in slots
            )
        ),
        E.images(E.image(name="魚尾.jpg", region=_in_format((848, 515, 952, 595)))),
        E.lines(
            E.line(start_point=",".join(ends[:2]), end_point=",".join(ends[2:]), weight="0.96")
        ),
        E.rectangles(E.rectangle(region=_in_format((880, 1210, 920, 1296)), weight="0.96")),
        E.box_and_line(
            middle_area_width=f"{STRIP * SCALE:.2f}",
            box_space=",".join([space, space if odd_even == 1 else "0"] * 2),
            left_column_num=str(COLUMNS),
            right_column_num=str(COLUMNS),
            show_column_line="" if odd_even == 1 else ",".join(edges),
            column_line_weight="0.72",
            out_box_weight="3.24",
            inner_box_weight="0.72",
        ),
        name=name,
        dpi="72",
        page_width=f"{SIZE[0] * SCALE:.2f}",
        page_height=f"{SIZE[1] * SCALE:.2f}",
        page_frame=_in_format(FRAME),
    )


def format_file() -> etree._Element:
    sizes = {"n": 52, "margin": 36, "strip": 56}
    fonts = [
        E.font(
            id=str(number),
            name=name or "大字",
            face="@楷体" if name == "margin" else "@宋体",
            size=f"{sizes.get(name, 82) * SCALE:.2f}",
            width_stretch_ratio="1.20" if name == "strip" else "1.00",
            char_space="5.04" if name == "strip" else "0.00",
            location_type=str(int(name == "margin")),
            style=str(style),
        )
        for number, (name, style) in enumerate({**FONTS, "strip": 0}.items(), 1)
    ]
    style = E.para_style(
        id="1", name="正文", line_space="2.00", head_space="2.16", tail_space="2.16"
    )
    formats = E.formats(_format("四周雙邊", 1), _format("左右雙邊", 2))
    return E.root(formats, E.fonts(*fonts), E.para_styles(style), version="1.0")
