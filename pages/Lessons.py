"""A short guided tour of each paper."""

from bubbles.ui import frame, widgets
from bubbles.ui.pages.lessons.stops import LESSON_OPTION, lessons, show_stop, stop_controls

session = frame.enter()
papers = "\n".join(f"- **{lesson.title}:** {lesson.paper}" for lesson in lessons().values())
with frame.toolbar("Lessons", f"One tour for each paper.\n\n{papers}", graph=False):
    lesson = lessons()[widgets.switch("Lesson", LESSON_OPTION, list(lessons()))]
    number = stop_controls(session, lesson)

show_stop(session, lesson, number)
