"""What the program is started with: environment variables, the database, the message broker and the workers' size."""
