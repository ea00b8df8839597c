"""Where instances come from: files, generators and built-in sets."""
