"""The course: an opening lesson, one for each paper, and any that the visitor opens."""

from bubbles.ui import chrome
from bubbles.ui.pages.lessons.view import show_course

show_course(chrome.enter())
