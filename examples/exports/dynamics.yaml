columns:
  Posting Date: month
