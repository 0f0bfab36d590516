"""What a project that is begun in the window starts with."""

from routeapp.project.settings import Settings

NEW_SETTINGS = Settings(time_limit_grows=True)
