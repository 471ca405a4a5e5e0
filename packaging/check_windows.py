"""What can be checked for Windows on Linux: the pinned wheels, and the installer under Wine.

Needs Debian's nsis, wine and wine32. Run it with the environment's Python: .venv/bin/python packaging/check_windows.py
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import artwork
from windows_packages import build_installer

_APP_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\HubDesk"
_PYTHONS = ("3.11", "3.13")


def check(passed: object, what: str) -> None:
    print(f"{'ok    ' if passed else 'FAILED'}  {what}", flush=True)
    if not passed:
        raise SystemExit(1)


def check_wheels(work: Path) -> None:
    lists = "".join(path.read_text(encoding="utf-8") for path in (Path(__file__).parent / "requirements").glob("*.txt"))
    # odfpy is pure Python and is published as source only. Only the tests use it.
    pins = sorted(set(re.findall(r"^(?!odfpy)[\w.-]+==[\w.]+", lists, re.MULTILINE)))
    for python in _PYTHONS:
        options = ["--quiet", "--no-deps", "--only-binary=:all:", "--platform=win_amd64", f"--python-version={python}"]
        done = subprocess.run([sys.executable, "-m", "pip", "download", *options, "--dest", work / "wheels", *pins])
        check(done.returncode == 0, f"all {len(pins)} pinned packages have a Windows wheel for Python {python}")


def wine(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["wine", *command], capture_output=True, text=True, errors="replace")


def registry(key: str) -> str:
    found = wine("reg", "query", key, "/s")
    return found.stdout if found.returncode == 0 else ""


def stand_in_installer(work: Path, version: str, own_file: str) -> Path:
    """Its programs are Wine's command shell, which can be left running."""
    payload = work / version
    (payload / "_internal" / "sub folder").mkdir(parents=True)
    (payload / "_internal" / "sub folder" / own_file).write_text(version)
    for name in ("hubdesk.exe", "hubdesk-gui.exe"):
        shutil.copy(work / "wine/drive_c/windows/system32/cmd.exe", payload / name)
    (work / "hubdesk.ico").write_bytes(artwork.ico())
    build_installer(payload, work, work / "hubdesk.ico", work / f"setup-{version}.exe", version)
    return work / f"setup-{version}.exe"


def check_installer(work: Path) -> None:
    os.environ.update(WINEPREFIX=str(work / "wine"), WINEDEBUG="-all", WINEDLLOVERRIDES="mscoree,mshtml=")
    wine("wineboot", "--init")
    old, new = stand_in_installer(work, "0.0.1", "old.dll"), stand_in_installer(work, "0.0.2", "new.dll")
    users = work / "wine/drive_c/users"

    def installed() -> set[str]:
        return {path.name for folder in users.glob("*/AppData/Local/Programs/HubDesk") for path in folder.rglob("*.*")}

    def shortcuts() -> list[Path]:
        return list(users.glob("*/AppData/Roaming/**/HubDesk.lnk"))

    programs = {"hubdesk.exe", "hubdesk-gui.exe", "uninstall.exe"}
    check(wine(old, "/S").returncode == 0 and installed() == programs | {"old.dll"}, "silent install for the user")
    check(
        shortcuts() and 'hubdesk-gui.exe" "%1"' in registry(r"HKCU\Software\Classes\HubDesk.Project"),
        "Start menu and file type",
    )
    folder = next(users.glob("*/AppData/Local/Programs/HubDesk"))
    (folder / "_internal" / "mine.hubdesk").write_text("a user's file")

    with subprocess.Popen(
        ["wine", folder / "hubdesk-gui.exe"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as running:
        assert running.stdout is not None
        running.stdout.read(1)
        refused = wine(new, "/S").returncode == 2 and "old.dll" in installed()
        running.communicate(b"exit\r\n")
    check(refused, "an upgrade is refused, with nothing changed, while HubDesk runs")
    upgraded = wine(new, "/S").returncode == 0 and installed() == programs | {"new.dll", "mine.hubdesk"}
    check(upgraded and "0.0.2" in registry(_APP_KEY) and shortcuts(), "an upgrade in place leaves no old file")

    wine(folder / "uninstall.exe", "/S")
    # The uninstaller hands over to a copy of itself, and returns at once.
    deadline = time.monotonic() + 30
    while registry(_APP_KEY) and time.monotonic() < deadline:
        time.sleep(0.5)
    gone = not any(
        map(registry, (_APP_KEY, r"HKCU\Software\Classes\.hubdesk", r"HKCU\Software\Classes\HubDesk.Project"))
    )
    check(
        installed() == {"mine.hubdesk"} and gone and not shortcuts(), "the uninstaller removes only what was installed"
    )
    subprocess.run(["wineserver", "--kill"])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        check_installer(Path(name))
        check_wheels(Path(name))
