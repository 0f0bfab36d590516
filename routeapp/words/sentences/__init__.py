"""The sentence for each code of a `Message`, filed by subject.

Projects store codes and their arguments, so a code keeps its meaning. Its sentence may change.
"""

from routeapp.words.sentences import (
    access,
    advice,
    directions,
    figures,
    maps,
    planning,
    project,
    reach,
    reading,
    refusals,
    review,
    settings,
    violations,
    window,
    writing,
)
from routeapp.words.translation import Plural

SUBJECTS = (
    access,
    advice,
    directions,
    figures,
    maps,
    planning,
    project,
    reach,
    reading,
    refusals,
    review,
    settings,
    violations,
    window,
    writing,
)
SENTENCES: dict[str, str | Plural] = {
    code: template for subject in SUBJECTS for code, template in subject.SENTENCES.items()
}
