"""What there is to collect: where it lies, how much it is, and when it is due.

The way in is `project_demand.project_demand(project)`. It joins the two sources of waste, and gives
their schedules. Nothing here knows the driving graph: `driving/requirements.py` says what a demand
asks of a route.

| question | module |
| --- | --- |
| where, and how much, by the kilometre | `streets` |
| where, and how much, at points | `points`, with `attaching` to the nearest street |
| why a point cannot be collected | `point_statuses` |
| where a truck may stand to load | `stopping` |
| how far waste is carried to a stop | `street_walks` and `point_walks` |
| which kinds of waste are collected apart | `fractions` |
| on which days, by which truck, at which hours | `schedules`, and `week_cycles` for which weeks |
| how the planner fixes a truck, a day or a round | `assignments` |

This file imports nothing, so that the window can start with the light modules alone.
"""
