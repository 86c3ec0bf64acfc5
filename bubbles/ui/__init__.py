"""The app's state and widgets. No other package imports streamlit."""
