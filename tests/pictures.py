import io

from PIL import Image


def picture(file_format="PNG"):
    """Pale, with a dark top left quarter."""
    image = Image.new("RGB", (200, 200), "wheat")
    image.paste("navy", (0, 0, 100, 100))
    image.save(content := io.BytesIO(), file_format)
    return content.getvalue()
