"""Age distributions freed of misreporting."""
