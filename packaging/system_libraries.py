"""The system libraries that Qt needs on Linux, and the command that installs the missing ones."""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

# Each library with its package in Debian or Ubuntu, and in Arch. dnf and zypper find it by its name.
LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxcb.so.1": ("libxcb1", "libxcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
_INSTALL = {
    "apt-get": ["apt-get", "install", "--yes", "--no-install-recommends"],
    "dnf": ["dnf", "install", "--assumeyes"],
    "zypper": ["zypper", "--non-interactive", "install"],
    "pacman": ["pacman", "--sync", "--needed", "--noconfirm"],
}
_FONT = {"apt-get": "fonts-dejavu-core", "dnf": "dejavu-sans-fonts", "zypper": "dejavu-fonts", "pacman": "ttf-dejavu"}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    return any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]"))


def install_commands(manager: str, libraries: list[str], others: list[str]) -> list[list[str]]:
    def package(library: str) -> str:
        debian, arch = LIBRARIES[library]
        return {"apt-get": debian, "pacman": arch}.get(manager, f"{library}()(64bit)")

    packages = sorted(set(map(package, libraries))) + [_FONT[manager] if name == "a font" else name for name in others]
    return [["apt-get", "update"]] * (manager == "apt-get") + [_INSTALL[manager] + packages]


def ensure_installed(needs_binutils: bool = False) -> None:
    """Install what is missing as root or through a sudo without a password, or else say how."""
    if sys.platform != "linux":
        return
    missing = [library for library in LIBRARIES if not _loads(library)]
    others = ["a font"] * (not _has_font()) + ["binutils"] * (needs_binutils and not shutil.which("objdump"))
    if not missing and not others:
        return
    manager = next(filter(shutil.which, _INSTALL), None)
    if manager is None:
        raise SystemExit(f"Qt needs these from your system's packages: {', '.join(missing + others)}")
    commands = install_commands(manager, missing, others)
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if not sudo or (shutil.which("sudo") and subprocess.run([*sudo, "true"], capture_output=True).returncode == 0):
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        # One unreachable source fails the update, though the install may still work.
        if [subprocess.run([*sudo, *command], env=quiet).returncode for command in commands][-1] == 0:
            return
    typed = " && ".join(shlex.join(sudo[:1] + command) for command in commands)
    raise SystemExit(f"Qt needs system libraries that are missing. Install them, then try again:\n\n    {typed}\n")
