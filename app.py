"""The app's entry point: streamlit run app.py"""

from mfbp.ui.shell import run

run()
