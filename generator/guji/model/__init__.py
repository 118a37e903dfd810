"""What a library is made of. Nothing here reads or writes a file."""
