"""What the tools share whose click adds a pin, or removes the one that is there."""

from typing import ClassVar

from routeapp.gui.commands.pins import Pins, pin, unpin
from routeapp.gui.map.overlays.pins import SMALL, touches_pin
from routeapp.gui.map.tools.pinning import PinningTool
from routeapp.gui.map.tools.tool import Pointer
from routeapp.streets.geo import LatLon


class TogglingTool(PinningTool):
    pins: ClassVar[Pins]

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

    def pin(self, location: LatLon) -> None:
        self.document.do(pin(self.pins, location))

    def _pin_at(self, pointer: Pointer) -> LatLon | None:
        locations: tuple[LatLon, ...] = getattr(pointer.scene.project, self.pins)
        for location in locations:
            if touches_pin(pointer.pixel, pointer.view.pixel_of(location), SMALL):
                return location
        return None
