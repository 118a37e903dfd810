"""Books in other formats. Each module writes one."""
