"""Sphinx builds the manual from this folder. Run ``make docs``."""

import sys
from pathlib import Path

import bubbles

sys.path.insert(0, str(Path(__file__).parent))

project = "Bubble Explorer"
author = "The Bubble Explorer developers"
release = bubbles.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx_click",
    "generated_reference",
]

# Headings get the anchors that GitHub gives them, so one link works in both places.
myst_heading_anchors = 3
# Help texts name options in plain text, and their two hyphens must not become a dash.
smartquotes = False
default_role = "code"

autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"{project} {release}"
html_favicon = "../bubbles/ui/static/icon.svg"
html_show_copyright = False
html_copy_source = False
# A summary would have to be fetched, which a page that is opened from a file may not do.
html_show_search_summary = False
