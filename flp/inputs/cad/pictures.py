"""A PNG, a JPEG or a page of a PDF, as a background to trace."""

import base64
import io
import threading
import warnings
from dataclasses import dataclass, field

import pypdfium2  # type: ignore[import-untyped]
from PIL import Image, ImageOps

from flp.inputs.cad.files import MAX_PIXELS, PDF, check_file, kind_of
from flp.model.background import Background
from flp.model.errors import InputError, check_range
from flp.model.layout import Rectangle

SIDES = (2400, 1700, 1200)  # pixels along the longer side, tried in turn until the picture is light enough
MAX_KEPT_BYTES = 500_000  # it travels with the project, and with each plan that is drawn
COLOURS = 16  # enough for a drawing that is shown faintly
_PDFIUM = threading.Lock()  # it serves one thread at a time


@dataclass(frozen=True)
class Picture:
    name: str
    url: str = field(repr=False)
    size: tuple[int, int]  # in pixels
    pages: int = 1

    def within(self, bounds: Rectangle) -> Background:
        """A background that is as large as fits the bounds, until the user gives it a scale."""
        x, y, width, length = bounds
        scale = min(width / self.size[0], length / self.size[1])
        return Background(
            (x, y, self.size[0] * scale, self.size[1] * scale), name=self.name, picture=self.url
        )


def read_picture(name: str, data: bytes, page: int = 1) -> Picture:
    check_file(name, data)
    image, pages = _page(name, data, page) if kind_of(name, data) == PDF else (_image(name, data), 1)
    for side in SIDES:
        image.thumbnail((side, side))
        kind, content = _encoded(image)
        if len(content) <= MAX_KEPT_BYTES:
            break
    return Picture(name, f"data:image/{kind};base64,{base64.b64encode(content).decode()}", image.size, pages)


def _image(name: str, data: bytes) -> Image.Image:
    too_large = InputError(
        f"{name} has more than {MAX_PIXELS // 10**6} million pixels, which is the limit. Save a copy of "
        f"{SIDES[0]:,} pixels across."
    )
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image: Image.Image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
        if image.width * image.height > MAX_PIXELS:  # known from its header, before anything is unpacked
            raise too_large
        image.draft(None, (SIDES[0], SIDES[0]))
        if image.mode.startswith("I"):  # 16 bits of grey, which a plain conversion turns white
            image = image.point(lambda value: value / 257).convert("L")
        image = image.convert("RGBA" if image.has_transparency_data else "RGB")
        image.thumbnail((SIDES[0], SIDES[0]))
        image = ImageOps.exif_transpose(image)
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(f"{name} is damaged, or is no PNG or JPEG.") from None
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")


def _page(name: str, data: bytes, number: int) -> tuple[Image.Image, int]:
    try:
        with _PDFIUM, pypdfium2.PdfDocument(data) as document:
            check_range(f"The page of {name}", number, 1, len(document), whole=True)
            page = document[number - 1]
            return page.render(scale=SIDES[0] / max(page.get_size())).to_pil().convert("RGB"), len(document)
    except pypdfium2.PdfiumError:
        raise InputError(f"{name} is damaged, or needs a password. Save the page as a PNG instead.") from None


def _encoded(image: Image.Image) -> tuple[str, bytes]:
    """Lines stay crisp in a PNG of few colours. A photograph or a scan is far smaller as a JPEG."""
    image.quantize(COLOURS, Image.Quantize.FASTOCTREE).save(png := io.BytesIO(), "PNG")
    image.save(jpeg := io.BytesIO(), "JPEG", quality=60)
    return ("png", png.getvalue()) if png.tell() <= jpeg.tell() else ("jpeg", jpeg.getvalue())
