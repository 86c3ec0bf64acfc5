from streamlit.testing.v1 import AppTest

from bubbles.ui.server import HOME


def test_the_page_does_not_wait_for_a_browser_that_has_no_drawing():
    app = AppTest.from_file(str(HOME / "app.py"), default_timeout=90).run()
    app.switch_page("pages/Draw.py").run()
    next(button for button in app.button if button.label == "New drawing").click().run()
    session = app.session_state["session"]
    assert not app.exception and (session.name, session.graph.vertex_count) == ("drawing", 0)
