"""Bubble Explorer. Start it with ``bubbles app``, or with ``streamlit run app.py``."""

from bubbles.ui import chrome

chrome.run()
