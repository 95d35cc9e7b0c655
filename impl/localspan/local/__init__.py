"""The local algorithms. An object of these classes serves one query, and is then dropped."""
