"""Getting each message to its recipient once: who gets what, the mail server, and the ledger."""
