"""The base of the tools whose click adds a pin or removes one, and whose drag moves it."""

from dataclasses import replace
from typing import ClassVar

from PySide6.QtCore import QPointF

from routeapp.gui.map.overlays.pins import SMALL, touches_pin
from routeapp.gui.map.tools.pinning import PinningTool
from routeapp.gui.map.tools.snapping import TOO_FAR
from routeapp.gui.map.tools.tool import Pointer
from routeapp.gui.sites.commands import Pins, move_pin, pin, unpin
from routeapp.streets.geo import LatLon
from routeapp.words import tr


class TogglingTool(PinningTool):
    pins: ClassVar[Pins]
    _held: LatLon | None = None
    _grip = QPointF()
    """From the pointer to the point of the pin that is held."""

    def hover(self, pointer: Pointer) -> None:
        if self._pin_at(pointer):
            self.leave()
        else:
            super().hover(pointer)

    def click(self, pointer: Pointer) -> None:
        if location := self._pin_at(pointer):
            self.document.do(unpin(self.pins, location))
        else:
            super().click(pointer)

    def press(self, pointer: Pointer) -> bool:
        self._held = self._pin_at(pointer)
        if self._held:
            self._grip = pointer.view.pixel_of(self._held) - pointer.pixel
        return self._held is not None

    def drag(self, pointer: Pointer) -> None:
        super().hover(replace(pointer, pixel=pointer.pixel + self._grip))

    def drop(self, pointer: Pointer) -> None:
        self.leave()
        location = self._point_at(replace(pointer, pixel=pointer.pixel + self._grip))
        if self._held and location:
            self.document.do(move_pin(self.pins, self._held, location))
        else:
            self.workspace.messages.warn(tr(TOO_FAR))

    def pin(self, location: LatLon) -> None:
        self.document.do(pin(self.pins, location))

    def _pin_at(self, pointer: Pointer) -> LatLon | None:
        locations: tuple[LatLon, ...] = getattr(pointer.scene.project, self.pins)
        for location in locations:
            if touches_pin(pointer.pixel, pointer.view.pixel_of(location), SMALL):
                return location
        return None
