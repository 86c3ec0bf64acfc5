"""Bubble Explorer. Start it with ``bubbles app``, or with ``streamlit run app.py``."""

from bubbles.ui import frame

frame.run()
