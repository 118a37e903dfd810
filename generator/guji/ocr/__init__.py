"""Reading scans by machine. Only `engine` needs the optional extra, and only when it runs."""
