"""Features that stay out of sight until the user asks for them, or the study uses them."""

from enum import Enum

from PySide6.QtCore import QObject, Signal

from .document import Document


class Extra(Enum):
    HAZARDS = "Regional &hazards"
    HARDENING = "Har&dening"
    OPENING = "&Opening costs"


class Extras(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._asked: set[Extra] = set()
        self.shown: set[Extra] = set()
        self.in_use: set[Extra] = set()
        document.changed.connect(self._follow)

    def ask(self, extra: Extra, wanted: bool) -> None:
        self._asked = self._asked | {extra} if wanted else self._asked - {extra}
        self._follow()

    def _follow(self) -> None:
        project, settings = self._document.project, self._document.study.settings
        uses = {
            Extra.HAZARDS: project.study.hazards,
            Extra.HARDENING: project.budget is not None
            or any(s.upgrade_cost is not None for s in project.study.network.sites),
            Extra.OPENING: settings.use_opening_costs or settings.hub_range,
        }
        in_use = {extra for extra, used in uses.items() if used}
        if (in_use, in_use | self._asked) != (self.in_use, self.shown):
            self.in_use, self.shown = in_use, in_use | self._asked
            self.changed.emit()
