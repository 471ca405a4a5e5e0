"""A copy of unsaved work, which the next start offers after a crash."""

import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from hubdesk.formats.project_file import SUFFIX, read_project, save_project
from hubdesk.formats.sources import read_bytes
from hubdesk.model.checks import InputError

from .document import Document
from .messages import Answer, ask, log, tell
from .preferences import data_folder
from .worker import Background, wait_for

_DELAY_MS = 3_000


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    # A lock is then stale only when its process is gone.
    lock.setStaleLockTime(0)
    return lock


class Recovery(QObject):
    """Each window has its own copy, and locks it for as long as it runs."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._folder = data_folder() / "recovery"
        self.copy = self._folder / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock_of(self.copy)
        self._background = Background(self)
        self._background.refused.connect(self._warn)
        self._warned = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.keep_copy)
        document.changed.connect(self._schedule)

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def keep_copy(self) -> None:
        if self._background.busy:
            return self._timer.start()
        if not self._document.modified:
            return self._remove(self.copy)
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        project, copy = self._document.project, self.copy
        self._background.start(lambda _: save_project(project, copy), lambda _: None)

    def _warn(self, cause: str) -> None:
        if not self._warned:
            self._warned = True
            log.warning("No recovery copy: %s", cause)
            self._document.notice.emit(f"No recovery copy can be kept, so save often. {cause}")

    def close(self) -> None:
        """Once no worker runs."""
        self._timer.stop()
        self._remove(self.copy)
        self._lock.unlock()

    def offer(self) -> None:
        """Offer the copies whose programs are gone, the newest first, until one is taken."""
        with suppress(OSError):
            for copy in sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
                lock = _lock_of(copy)
                if copy != self.copy and lock.tryLock(0):
                    try:
                        if self._offer(copy):
                            return
                    finally:
                        lock.unlock()

    def _offer(self, copy: Path) -> bool:
        try:
            project = wait_for(self._window, "Reading…", lambda _: read_project(read_bytes(copy), str(copy)))
        except InputError as error:
            copy.replace(copy.with_suffix(".unreadable"))
            tell(self._window, f"Unsaved work was found, but cannot be opened. {error}")
            return False
        when = datetime.fromtimestamp(copy.stat().st_mtime).strftime("%d %B at %H:%M")
        name = project.study.network.name or "an untitled study"
        question = f"HubDesk did not close properly. Open the unsaved work on {name}, from {when}?"
        answer = ask(self._window, question, Answer.Open | Answer.Discard | Answer.Ignore, Answer.Open)
        if answer == Answer.Open:
            self._document.open(project, saved=False)
            self._lock.tryLock(0)
            copy.replace(self.copy)
        elif answer == Answer.Discard:
            self._remove(copy)
        return answer == Answer.Open

    @staticmethod
    def _remove(copy: Path) -> None:
        with suppress(OSError):
            copy.unlink()
