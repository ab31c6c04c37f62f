"""What the API and the pages share: middleware, error responses, downloads and the parts of URLs."""
