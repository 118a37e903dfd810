"""Turn digitised Chinese ancient books into a static, searchable website."""
