"""How each written English word is said."""
