"""Traces with a known truth: a route as a GPS recorder would have written it down."""

import datetime

import numpy as np
from scipy.signal import lfilter

from routeapp.project.settings.point_defaults import service_times_s
from routeapp.project.traces import Trace

MONDAY = datetime.date(2024, 6, 3)
SETTING_OUT_S = datetime.datetime(2024, 6, 3, 6, tzinfo=datetime.UTC).timestamp()


def timetable(route):
    """Times, and how far the truck has driven by each. It stands at its stops and its tips."""
    settings = route.project.settings
    standing_s = np.zeros(len(route.steps) + 1)
    service_s = service_times_s(route.project.points, route.project.point_defaults)
    for stop in route.stops:
        lifting_s = service_s[[lift.point for lift in stop.lifts]].sum()
        standing_s[stop.steps_before] += lifting_s + settings.truck.halt_s * bool(stop.lifts)
        standing_s[stop.steps_before] += settings.truck.stop_s * len(stop.demands)
    for trip in route.trips:
        standing_s[trip.tip_step] += settings.fleet.tipping_s
    turning_s = settings.truck.u_turn_s * np.array([step.u_turn for step in route.steps])
    moving_s = np.array([step.duration_s for step in route.steps]) - standing_s[1:] - turning_s
    moving_s[0] -= standing_s[0]
    standing_s[:-1] += turning_s
    phases_s = np.column_stack([standing_s, np.append(np.maximum(moving_s, 0), 0)]).ravel()
    return np.append(0, np.cumsum(phases_s[:-1])), np.repeat(
        route.track.distance_m[route.track.step_starts], 2
    )


def recorded(route, every_s, noise_m, rng, vehicle="Truck 1", drift_s=0):
    """`noise_m` is the standard deviation of Gaussian errors, east and north each.

    They are independent; or with `drift_s` they wander, and are alike for about so long.
    """
    times_s, driven_m = timetable(route)
    time_s = np.append(np.arange(0, times_s[-1], every_s), times_s[-1])
    at_m, track, plane = (
        np.interp(time_s, times_s, driven_m),
        route.track,
        route.project.network.plane,
    )
    xy = [np.interp(at_m, track.distance_m, axis) for axis in plane.xy(track.lat, track.lon).T]
    errors_m = rng.normal(0, noise_m, (len(time_s), 2))
    if drift_s:
        kept = np.exp(-every_s / drift_s)
        errors_m = lfilter([np.sqrt(1 - kept**2)], [1, -kept], errors_m, axis=0)
    lat, lon = plane.lat_lon(np.column_stack(xy) + errors_m)
    return Trace(
        source="simulated",
        vehicle=vehicle,
        trip="",
        date=MONDAY,
        is_utc=False,
        time_s=SETTING_OUT_S + time_s,
        lat=lat,
        lon=lon,
        resumes=np.zeros(len(lat), dtype=bool),
    )


def agreement(true_m, matched_m):
    """From the metres driven on each street, in truth and as matched.

    Gives the share of the true length that was matched to its street, and the length that was
    matched beyond the truth, as a share of the true length. A street driven twice counts twice.
    """
    right_m = np.minimum(true_m, matched_m).sum()
    return right_m / true_m.sum(), (matched_m.sum() - right_m) / true_m.sum()


def metres_by_street(network, moves):
    """An entry for each street in each direction."""
    return np.bincount(2 * moves.street + moves.forward, moves.length_m, 2 * len(network.streets))
