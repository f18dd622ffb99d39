"""Reads tables as people save them: bytes to text, text to rows, rows to typed columns."""
