"""The portable zip for Windows, and its trial under Wine."""
