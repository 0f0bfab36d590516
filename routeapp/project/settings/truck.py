"""The project's own truck: its size, its pace and its use of fuel."""

from dataclasses import dataclass

from routeapp.project.settings.description import (
    NumberSetting,
    Option,
    check_fields,
)
from routeapp.words import translatable


@dataclass(frozen=True)
class Truck:
    """A 26 t refuse truck unless changed. docs/reference/costs.md has each default's source."""

    weight_t: float = NumberSetting(
        default=26.0,
        bounds=(0.1, 100),
        unit=translatable("t"),
        caption=translatable("Laden weight"),
        subject=translatable("The truck's laden weight (t)"),
        option=Option("--weight", "T", help=translatable("the truck's laden weight (t)")),
    ).field()
    """Fully laden: what weight limits are compared with."""
    height_m: float = NumberSetting(
        default=3.6,
        bounds=(0.5, 6),
        unit=translatable("m"),
        step=0.1,
        caption=translatable("Height"),
        subject=translatable("The truck's height (m)"),
        option=Option("--height", "M", help=translatable("the truck's height (m)")),
    ).field()
    width_m: float = NumberSetting(
        default=2.5,
        bounds=(0.5, 4),
        unit=translatable("m"),
        step=0.1,
        caption=translatable("Width"),
        subject=translatable("The truck's width (m)"),
        option=Option("--width", "M", help=translatable("the truck's width (m)")),
    ).field()
    empty_weight_t: float = NumberSetting(
        default=15.25,
        bounds=(0.1, 100),
        unit=translatable("t"),
        caption=translatable("Empty weight"),
        subject=translatable("The truck's empty weight (t)"),
    ).field()
    top_speed_kmh: float = NumberSetting(
        default=50.0,
        bounds=(5, 130),
        unit=translatable("km/h"),
        caption=translatable("Top speed"),
        subject=translatable("The truck's top speed (km/h)"),
    ).field()
    collecting_speed_kmh: float = NumberSetting(
        default=7.2,
        bounds=(0.5, 50),
        unit=translatable("km/h"),
        caption=translatable("Collecting speed"),
        subject=translatable("The truck's collecting speed (km/h)"),
    ).field()
    """Average along a street that is collected at the kerb, halts included."""
    halt_spacing_m: float = NumberSetting(
        default=25.0,
        bounds=(1, 1000),
        unit=translatable("m"),
        caption=translatable("Distance between kerbside halts"),
        subject=translatable("The truck's distance between kerbside halts (m)"),
    ).field()
    """Each halt costs the fuel to pull away again."""
    pull_away_kmh: float = NumberSetting(
        default=20.0,
        bounds=(0, 60),
        unit=translatable("km/h"),
        caption=translatable("Speed regained after a stop or turn"),
        subject=translatable("The truck's speed regained after a stop or turn (km/h)"),
    ).field()
    stop_s: float = NumberSetting(
        default=40.0,
        bounds=(0, 3600),
        unit=translatable("s"),
        caption=translatable("Loading time at a corner"),
        subject=translatable("The truck's loading time at a corner (s)"),
        option=Option("--stop-time", "S", help=translatable("to load a street at a corner")),
    ).field()
    """For one street's waste."""
    turn_s: float = NumberSetting(
        default=5.0,
        bounds=(0, 600),
        unit=translatable("s"),
        step=0.1,
        caption=translatable("Time for a turn"),
        subject=translatable("The truck's time for a turn (s)"),
    ).field()
    u_turn_s: float = NumberSetting(
        default=45.0,
        bounds=(0, 600),
        unit=translatable("s"),
        caption=translatable("Time for a U-turn"),
        subject=translatable("The truck's time for a U-turn (s)"),
    ).field()
    power_kw: float = NumberSetting(
        default=160.0,
        bounds=(1, 1000),
        unit=translatable("kW"),
        step=10,
        caption=translatable("Power at the wheels"),
        subject=translatable("The truck's power at the wheels (kW)"),
    ).field()
    """It limits the speed uphill."""
    frontal_area_m2: float = NumberSetting(
        default=8.58,
        bounds=(0.5, 20),
        unit=translatable("m²"),
        caption=translatable("Frontal area"),
        subject=translatable("The truck's frontal area (m²)"),
    ).field()
    drag: float = NumberSetting(
        default=0.63,
        bounds=(0, 2),
        step=0.1,
        caption=translatable("Drag coefficient"),
        subject=translatable("The truck's drag coefficient"),
    ).field()
    rolling_resistance: float = NumberSetting(
        default=0.007,
        bounds=(0.001, 0.1),
        step=0.001,
        caption=translatable("Rolling resistance"),
        subject=translatable("The truck's rolling resistance"),
    ).field()
    efficiency: float = NumberSetting(
        default=0.3705,
        bounds=(0.05, 1),
        step=0.01,
        caption=translatable("Drive efficiency"),
        subject=translatable("The truck's drive efficiency"),
    ).field()
    fuel_kwh_per_l: float = NumberSetting(
        default=10.4,
        bounds=(1, 20),
        unit=translatable("kWh/L"),
        caption=translatable("Fuel energy"),
        subject=translatable("The truck's fuel energy (kWh/L)"),
    ).field()
    idle_l_per_h: float = NumberSetting(
        default=3.0,
        bounds=(0, 30),
        unit=translatable("L/h"),
        step=0.1,
        caption=translatable("Idle consumption"),
        subject=translatable("The truck's idle consumption (L/h)"),
    ).field()
    length_m: float = NumberSetting(
        default=10.0,
        bounds=(1, 30),
        unit=translatable("m"),
        caption=translatable("Length"),
        subject=translatable("The truck's length (m)"),
        option=Option("--length", "M", help=translatable("the truck's length (m)")),
    ).field()
    axle_load_t: float = NumberSetting(
        default=11.5,
        bounds=(0.1, 30),
        unit=translatable("t"),
        caption=translatable("Axle load"),
        subject=translatable("The truck's axle load (t)"),
        option=Option("--axle-load", "T", help=translatable("the truck's axle load (t)")),
    ).field()
    """On its heaviest axle. A figure above `weight_t` counts as `weight_t`."""
    halt_s: float = NumberSetting(
        default=5.0,
        bounds=(0, 600),
        unit=translatable("s"),
        step=0.1,
        caption=translatable("Time for a halt"),
        subject=translatable("The truck's time to brake and pull away at a halt for points (s)"),
        help=translatable("To brake and pull away again, wherever the truck halts for points."),
    ).field()

    def __post_init__(self) -> None:
        check_fields(self)

    @property
    def mass_kg(self) -> float:
        """Return the mass when half laden, which is the average over a trip that fills it."""
        return 500 * (self.weight_t + min(self.empty_weight_t, self.weight_t))
