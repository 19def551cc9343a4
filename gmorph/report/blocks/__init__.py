"""The data that report.html carries, as named blocks that the page unpacks when it needs them."""
