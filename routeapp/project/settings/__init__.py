"""What a planner can set for a whole project.

Each field is described once, as `description.py` explains. A class adds only the rules that span
several of its fields.
"""
