"""A company's statement: what it holds, its signed form, and how its receiver checks it."""
