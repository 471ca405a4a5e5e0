"""What HubDesk remembers for a user, and where."""

import os
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QSettings

_MOST_RECENT_FILES = 8


def data_folder() -> Path:
    return Path(os.environ.get("HUBDESK_DATA_DIR") or user_data_path("HubDesk", appauthor=False))


def preferences() -> QSettings:
    return QSettings(str(data_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = preferences().value("recent_files", [], list)
    return [Path(path) for path in stored if isinstance(path, str)] if isinstance(stored, list) else []


def remember_file(path: Path) -> None:
    paths = dict.fromkeys(map(str, [path.resolve(), *recent_files()]))
    preferences().setValue("recent_files", list(paths)[:_MOST_RECENT_FILES])
