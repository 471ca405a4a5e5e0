"""The icon files and the version resource, made from the one SVG drawing."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from hubdesk.version import VERSION

ICON = Path(__file__).resolve().parents[1] / "resources" / "icons" / "hubdesk.svg"
_SIZES = (16, 24, 32, 48, 64, 256)


def png(size: int) -> bytes:
    image, data = QImage(size, size, QImage.Format.Format_ARGB32), QBuffer()
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(ICON.read_bytes()).render(painter)
    data.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(data, "PNG")  # type: ignore[call-overload]
    return bytes(data.data().data())


def ico() -> bytes:
    """Qt writes only one size to a file."""
    images, directory = list(map(png, _SIZES)), struct.pack("<3H", 0, 1, len(_SIZES))
    offset = len(directory) + 16 * len(images)
    for size, image in zip(_SIZES, images, strict=True):
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return directory + b"".join(images)


def version_resource() -> str:
    """In the form that PyInstaller reads."""
    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {"FileDescription": "HubDesk", "ProductName": "HubDesk", "FileVersion": VERSION, "ProductVersion": VERSION}
    entries = ", ".join(f"StringStruct({key!r}, {value!r})" for key, value in texts.items())
    return (
        f"VSVersionInfo(ffi=FixedFileInfo(filevers={numbers}, prodvers={numbers}), kids=["
        f"StringFileInfo([StringTable('040904B0', [{entries}])]), VarFileInfo([VarStruct('Translation', "
        "[1033, 1200])])])"
    )
