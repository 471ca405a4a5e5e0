"""What the frozen program holds, and what it leaves out."""

import re
import sys
from pathlib import Path, PurePath

# A file's place in the bundle, its source and its kind.
Entry = tuple[str, str, str]

LOADED_BY_NAME = ["hubdesk.resources", "hubdesk.ui.report.headless", "hubdesk.ui.selftest"]
UNUSED_MODULES = [
    # Nothing opens a connection, so no TLS library is shipped. Python has its own SHA-256.
    "ssl", "_ssl", "_hashlib", "PySide6.QtNetwork",
    "PySide6.QtDBus", "PySide6.QtPrintSupport", "PySide6.QtQml", "PySide6.QtTest", "PySide6.QtUiTools",
    "pyqtgraph.opengl", "pyqtgraph.examples", "numba.tests", "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool",
    "tkinter", "readline", "curses", "_curses", "sqlite3", "_uuid", "setuptools", "pkg_resources",
    # The test tools share the environment, and libraries import some of them where they find them.
    "pytest", "hypothesis", "mypy", "pygments", "rich", "defusedxml", "highspy", "scipy", "matplotlib", "yaml",
]  # fmt: skip

_QT_PLUGINS = re.compile(r"(lib)?(qxcb|qwindows|qoffscreen|composeplatforminputcontextplugin)\.")
_QT_LIBRARIES = re.compile(r"(lib)?Qt6(Core|Gui|Widgets|Svg|OpenGL|OpenGLWidgets|DBus|XcbQpa)\.")
_UNUSED_FILES = re.compile(r"/translations/|opengl32sw|__pycache__|pyqtgraph/(colors/maps|examples|icons/peegee)")
# Small libraries that desktops often lack. libxkbcommon crashes with another system's libxkbcommon-x11.
_CARRIED = re.compile(r"lib(python|ffi|bz2|lzma|xkbcommon|xcb-(cursor|icccm|image|keysyms|render-util|util|xkb))")


def is_from_the_system(entry: Entry) -> bool:
    return sys.platform == "linux" and entry[2] == "BINARY" and entry[1].startswith(("/lib", "/usr/lib"))


def wanted(entries: list[Entry]) -> list[Entry]:
    """Graphics, font and C++ libraries must be the user's own, to match their drivers and settings."""
    kept = [entry for entry in entries if _is_wanted(entry)]
    places = {PurePath(place) for place, _, _ in kept}
    return [entry for entry in kept if entry[2] != "SYMLINK" or PurePath(entry[0]).parent / entry[1] in places]


def _is_wanted(entry: Entry) -> bool:
    place, name = PurePath(entry[0]).as_posix(), Path(entry[0]).name
    if _UNUSED_FILES.search(place):
        return False
    if "PySide6" in place and "/plugins/" in place:
        return bool(_QT_PLUGINS.match(name))
    if re.match("(lib)?Qt6", name):
        return bool(_QT_LIBRARIES.match(name))
    return not is_from_the_system(entry) or bool(_CARRIED.match(name))
