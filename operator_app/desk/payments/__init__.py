"""The use cases of getting paid: what is owed, payments, write-offs, reissues and the bank."""
