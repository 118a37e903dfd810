"""What every command asks for: the books, their text as shown, how they relate, and rights."""
