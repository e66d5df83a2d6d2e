"""Writes the RGBA bytes of an image, as Pillow decodes it, to stdout."""

import sys

from PIL import Image

with Image.open(sys.argv[1]) as image:
    sys.stdout.buffer.write(image.convert("RGBA").tobytes())
