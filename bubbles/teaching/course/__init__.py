"""Lessons: their file, their pictures, and the one element that shows them.

``reader`` turns a lesson file into a ``Lesson``, and ``payload`` turns lessons into the data of
``<bubble-course>``. The app and the offline page of ``bubbles course`` both show that element.
"""
