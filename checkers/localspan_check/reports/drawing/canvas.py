"""SVG shapes and text, which a picture's graph and its legend share."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from localspan_check.reports.drawing.layout import Point
from localspan_check.words import printable

RADIUS = 15

TINTS = ("#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d8c800", "#8c7ae6")
"""The colours of clusters, mostly Okabe and Ito's. Each cluster also has a letter."""

_SHAPES = """
text{font-family:-apple-system,"Segoe UI",Helvetica,Arial,sans-serif;font-size:12px}
line{stroke-linecap:round}
.heading{font-size:17px;font-weight:600}
.id{font-size:14px;font-weight:600;text-anchor:middle}
.tag,.hop{font-size:11px;font-weight:700;text-anchor:middle}
.kept{stroke-width:2}
.dropped{stroke-width:1.5;stroke-dasharray:3 6}
.aside{opacity:.28}
.detour{stroke-width:5}
.failing{stroke-width:5;fill:none}
.failing.dropped{stroke-dasharray:6 10}
.halo{stroke-width:3;fill:none}
.thin{stroke-width:1.3}
.bold{stroke-width:3.2}
.dotted{stroke-width:1.8;stroke-dasharray:2 3}
"""
_COLOURS = """
.card{fill:%(paper)s;stroke:%(rule)s}
.rule{stroke:%(rule)s}
text{fill:%(ink)s}
.soft{fill:%(soft)s}
.kept{stroke:%(ink)s}
.dropped{stroke:%(soft)s}
.detour{stroke:%(blue)s}
.badge{fill:%(blue)s}
.hop{fill:%(paper)s}
.failing,.halo{stroke:%(red)s}
.vertex{fill:%(paper)s;stroke:%(ink)s}
.vertex.center{fill:%(shade)s}
.group{opacity:%(tint)s}
"""
_PLATE_SHAPES = """\
.length{text-anchor:middle}
.plate{stroke-width:1.2}
"""
_PLATE_COLOURS = """\
.plate{fill:%(paper)s;stroke:%(soft)s}
.plate.on-detour{stroke:%(blue)s;stroke-width:2}
.plate.on-failing{stroke:%(red)s;stroke-width:2}
"""
_KEYS = ("paper", "ink", "soft", "rule", "shade", "blue", "red", "tint")
_LIGHT = ("#ffffff", "#1f2328", "#656d76", "#d0d7de", "#fff1b8", "#0072b2", "#d55e00", ".24")
_DARK = ("#0d1117", "#e6edf3", "#9198a1", "#3d444d", "#54450f", "#56b4e9", "#ff8a3d", ".3")


def _scoped(rules: str) -> str:
    """The CSS rules, restricted to the picture so that they leave a surrounding page alone."""
    return "".join(
        ",".join(f".localspan {name}" for name in selectors.split(",")) + "{" + body + "\n"
        for selectors, _, body in (rule.partition("{") for rule in rules.strip().splitlines())
    )


def _style(shapes: str, colours: str) -> str:
    light, dark = (colours % dict(zip(_KEYS, theme, strict=True)) for theme in (_LIGHT, _DARK))
    night = f"@media (prefers-color-scheme:dark){{\n{_scoped(dark)}}}\n"
    return f"\n{_scoped(shapes)}{_scoped(light)}{night}"


def text_width(words: str, font_size: int) -> int:
    """About the most pixels that the text takes, in bold, in the fonts that a picture asks for."""
    return sum(map(_percent_of_em, printable(words))) * font_size // 100


def _percent_of_em(character: str) -> int:
    if character in " !'(),-./:;I[]fijlrt{|}":
        return 33
    if character in "%@MWmw" or not character.isascii():
        return 100
    if character.isdigit():
        return 64
    return 76 if character.isupper() or character == "&" else 60


def plate_size(words: str) -> Point:
    """The width and height of the label in which `Canvas.plate` writes these words."""
    return text_width(words, 12) + 10, 17


class Canvas:
    """An SVG image with its own background, so that it is legible on a page of any colour."""

    def __init__(self, width: int, height: int, title: str, description: str) -> None:
        self._root = Element(
            "svg",
            {"xmlns": "http://www.w3.org/2000/svg", "class": "localspan", "role": "img"},
            width=str(width),
            height=str(height),
            viewBox=f"0 0 {width} {height}",
        )
        self._add("title").text = printable(title)
        self._add("desc").text = printable(description)
        self._style = self._add("style")
        self._style.text = _style(_SHAPES, _COLOURS)
        self._add("rect", "card", x=1, y=1, width=width - 2, height=height - 2, rx=10)

    def _add(
        self, tag: str, look: str = "", into: Element | None = None, **more: object
    ) -> Element:
        attributes = {"class": look} if look else {}
        attributes |= {name.replace("_", "-"): str(value) for name, value in more.items()}
        return SubElement(self._root if into is None else into, tag, attributes)

    def text(self, at: Point, words: str, look: str = "") -> None:
        """Add text, whatever characters it has. The point is on its baseline."""
        self._add("text", look, x=at[0], y=at[1]).text = printable(words)

    def line(self, a: Point, b: Point, look: str) -> None:
        """Add a segment. `look` names its CSS classes, here and in the other methods."""
        self._add("line", look, x1=a[0], y1=a[1], x2=b[0], y2=b[1])

    def circle(self, at: Point, radius: int, look: str) -> None:
        """Add a disc or a ring."""
        self._add("circle", look, cx=at[0], cy=at[1], r=radius)

    def vertex(self, at: Point, look: str, radius: int = RADIUS) -> None:
        """Add a vertex: a diamond for a marked center, a square for any other, or else a disc."""
        x, y = at
        if "marked" in look.split():
            r = radius * 4 // 3
            points = f"{x - r},{y} {x},{y - r} {x + r},{y} {x},{y + r}"
            self._add("polygon", f"vertex {look}", points=points)
        elif "center" in look.split():
            size = {"width": 2 * radius, "height": 2 * radius, "rx": radius // 5}
            self._add("rect", f"vertex {look}", None, x=x - radius, y=y - radius, **size)
        else:
            self.circle(at, radius, f"vertex {look}")

    def plate(self, at: Point, words: str, look: str = "") -> None:
        """Add the length of an edge, in an opaque label that is centered on the point."""
        self._style.text = _style(_SHAPES + _PLATE_SHAPES, _COLOURS + _PLATE_COLOURS)
        (x, y), (width, height) = at, plate_size(words)
        corner = {"x": x - width // 2, "y": y - height // 2}
        self._add("rect", f"plate {look}".strip(), None, **corner, width=width, height=height, rx=4)
        self.text((x, y + 5), words, "length")

    def blob(
        self, points: Iterable[Point], links: Iterable[tuple[Point, Point]], tint: str, radius: int
    ) -> None:
        """Add one translucent area around these points and along these links."""
        group = self._add("g", "group", fill=tint, stroke=tint)
        for (x1, y1), (x2, y2) in links:
            self._add("line", "", group, x1=x1, y1=y1, x2=x2, y2=y2, stroke_width=radius * 3 // 2)
        for x, y in points:
            self._add("circle", "", group, cx=x, cy=y, r=radius)

    def svg(self) -> str:
        """The finished SVG document, which can also stand inside an HTML page."""
        indent(self._root, " ")
        return tostring(self._root, encoding="unicode") + "\n"
