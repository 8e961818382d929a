"""Sentences, tables, graphs, charts and reports. Nothing here imports Streamlit."""
